{# The run date is already logged, and so is a later day. #}
{% macro past_day_rerun_check() %}
{% call profit_targeting.health_check('past_day_rerun', cure=
    'To replay a day without that, build in a copy of the warehouse.'
) %}

select 'This day is already logged, and so is a later one. If the list now differs, it counts as what was sent.' as finding
from {{ ref('profit_targeting', 'stg_targeting__stored_log') }} as log
cross join {{ ref('profit_targeting', 'int_targeting__settings') }} as settings
where log.run_date >= settings.run_date and not settings.is_what_if
having min(log.run_date) = min(settings.run_date) and max(log.run_date) > min(settings.run_date)

{% endcall %}
{% endmacro %}
