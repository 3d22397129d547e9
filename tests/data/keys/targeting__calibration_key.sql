{{ profit_targeting.repeated_keys('targeting__calibration', ['learner', 'arm', 'decile']) }}
