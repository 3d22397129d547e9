{{ profit_targeting.repeated_keys('targeting__input_summary', ['input_name', 'fate', 'reason']) }}
