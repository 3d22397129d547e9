{{ profit_targeting.repeated_keys('targeting__blend_weights', ['stage', 'component']) }}
