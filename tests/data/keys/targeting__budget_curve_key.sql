{{ profit_targeting.repeated_keys('targeting__budget_curve', ['spend', 'contacts']) }}
