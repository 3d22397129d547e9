{{ profit_targeting.repeated_keys('targeting__model_registry', ['model_version']) }}
