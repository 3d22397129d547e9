{# A text feature has almost as many values as there are customers. #}
{% macro features_left_out_check() %}
{% call profit_targeting.health_check('features_left_out', cure=
    'Add them to targeting_exclude_features, or group their values.'
) %}

select concat('These text features have no value that many customers share, and are left out: ', names, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
where check_name = 'features_left_out'

{% endcall %}
{% endmacro %}
