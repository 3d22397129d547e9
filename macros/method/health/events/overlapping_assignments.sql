{# Some customers were sent an offer inside an earlier offer's window. #}
{% macro overlapping_assignments_check() %}
{% call profit_targeting.health_check('overlapping_assignments', cure=
    'Leave more time between offers, or lower targeting_attribution_days.'
) %}

select concat(
    count(*), ' assignments overlap another window of the same customer and are left out of training,',
    ' so that no order counts twice.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
where status in ('overlapping', 'superseded')
having count(*) > 0

{% endcall %}
{% endmacro %}
