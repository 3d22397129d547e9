{# A candidate has no margin rate of its own, and the var is unset. #}
{% macro missing_margin_check() %}
{% call profit_targeting.health_check('missing_margin', severity='error', cure=
    'Fill the column, or set targeting_margin_rate for them.'
) %}

select concat(
    count(*), ' candidates have no margin rate.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__candidate_ids') }} as units
cross join {{ ref('profit_targeting', 'int_targeting__settings') }} as settings
where units.margin_rate is null and settings.margin_rate is null
having count(*) > 0

{% endcall %}
{% endmacro %}
