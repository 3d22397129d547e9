{{ profit_targeting.repeated_keys('targeting__health', ['check_name']) }}
