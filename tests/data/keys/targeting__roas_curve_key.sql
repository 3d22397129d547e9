{{ profit_targeting.repeated_keys('targeting__roas_curve', ['min_roas']) }}
