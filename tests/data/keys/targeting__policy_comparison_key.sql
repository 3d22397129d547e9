{{ profit_targeting.repeated_keys('targeting__policy_comparison', ['learner', 'policy']) }}
