{{ profit_targeting.repeated_keys('targeting__campaign_log', ['unit_id']) }}
