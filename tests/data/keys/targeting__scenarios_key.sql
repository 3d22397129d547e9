{{ profit_targeting.repeated_keys('targeting__scenarios', ['scenario']) }}
