{{ profit_targeting.repeated_keys(
    'targeting__feature_importance', ['arm', 'driver_of', 'feature']
) }}
