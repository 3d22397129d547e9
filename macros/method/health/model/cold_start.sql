{# There is too little data for a model, so the list is an experiment. #}
{% macro cold_start_check() %}
{% call profit_targeting.health_check('cold_start', cure=
    'Keep sending it: the control and one offer must have enough data.'
) %}

select concat('There is no model yet, so the list is random. ', coalesce(shortfalls, 'No arm is known'), '.') as finding
from ({{ profit_targeting.arm_shortfalls() }}) as arms
where not exists (select 1 from {{ ref('profit_targeting', 'int_targeting__model_in_use') }})

{% endcall %}
{% endmacro %}
