{{ profit_targeting.repeated_keys('targeting__profit_report', ['run_date', 'arm']) }}
