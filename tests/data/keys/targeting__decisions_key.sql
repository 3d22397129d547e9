{{ profit_targeting.repeated_keys('targeting__decisions', ['unit_id']) }}
