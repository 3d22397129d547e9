{{ profit_targeting.repeated_keys('targeting__audience', ['outcome']) }}
