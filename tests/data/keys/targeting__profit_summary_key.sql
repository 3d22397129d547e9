{{ profit_targeting.repeated_keys('targeting__profit_summary', ['run_date']) }}
