{# The model in use does not know some offers. #}
{% macro offers_left_out_check() %}
{% call profit_targeting.health_check('offers_left_out', cure=
    'Test them on more customers. One with enough data joins at the next fit, unless a'
    ' version is pinned.'
) %}

select concat('The model in use has not learned these offers, so the rule never picks them: ', shortfalls, '.') as finding
from ({{ profit_targeting.arm_shortfalls() }}) as arms
where shortfalls is not null and exists (select 1 from {{ ref('profit_targeting', 'int_targeting__model_in_use') }})

{% endcall %}
{% endmacro %}
