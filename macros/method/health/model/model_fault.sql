{# The model in use is faulty, and there is no sound one to fall back on. #}
{% macro model_fault_check() %}
{% call profit_targeting.health_check('model_fault', cure=
    'Check the features and the learner settings.'
) %}

select concat('The model in use, ', model_version, ', is doubtful: ', fault, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__model_in_use') }}
where fault is not null

{% endcall %}
{% endmacro %}
