{{ profit_targeting.repeated_keys('targeting__effect_deciles', ['learner', 'arm', 'decile']) }}
