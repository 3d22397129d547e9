{{ profit_targeting.repeated_keys('targeting__target_list', ['unit_id']) }}
