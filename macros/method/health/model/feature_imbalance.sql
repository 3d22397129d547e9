{# The arms hold different kinds of customer, which random assignment would not give. #}
{% macro feature_imbalance_check() %}
{% call profit_targeting.health_check('feature_imbalance', cure=
    'If one was measured after the offer, add it to targeting_exclude_features. If offers'
    ' were not random, supply propensities or set targeting_estimate_propensities.'
) %}

select concat('These features differ between the arms by more than the propensities explain: ', names, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
where check_name = 'feature_imbalance'

{% endcall %}
{% endmacro %}
