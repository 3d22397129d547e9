{# The predicted chances of buying do not match who bought. #}
{% macro miscalibration_check() %}
{% call profit_targeting.health_check('miscalibration', cure=
    'Set targeting_force_refit, or try another targeting_learner.'
) %}

select concat(
    'Predicted conversion is off, overall or for likely and unlikely buyers, in ',
    {{ profit_targeting.sorted_concat('counted', ', ') }}, '. Expected costs will be off too.'
) as finding
from (
    select concat(
        chr(39), arm, chr(39), ' (', cast(buyers as bigint), ' buyers, ', cast(predicted_buyers as bigint), ' predicted)'
    ) as counted
    from {{ ref('profit_targeting', 'int_targeting__arm_diagnostics') }}
    where calibration_error > 0.1
) as miscalibrated
having count(*) > 0

{% endcall %}
{% endmacro %}
