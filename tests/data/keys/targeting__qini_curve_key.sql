{{ profit_targeting.repeated_keys(
    'targeting__qini_curve', ['learner', 'arm', 'fraction_targeted']
) }}
