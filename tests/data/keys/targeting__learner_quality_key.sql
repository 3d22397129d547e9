{{ profit_targeting.repeated_keys('targeting__learner_quality', ['learner', 'arm']) }}
