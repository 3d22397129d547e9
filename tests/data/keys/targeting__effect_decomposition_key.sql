{{ profit_targeting.repeated_keys('targeting__effect_decomposition', ['unit_id', 'arm']) }}
