{{ profit_targeting.repeated_keys('targeting__profit_curve', ['learner', 'contacts']) }}
