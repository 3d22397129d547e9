{{ profit_targeting.repeated_keys('targeting__effect_summary', ['arm']) }}
