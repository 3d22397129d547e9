{# Some events arrived after the nightly load had passed their day. #}
{% macro late_events_check() %}
{% call profit_targeting.health_check('late_events', cure=
    'Build once with a targeting_lookback_days that reaches that day, or with --full-refresh.'
) %}

select concat(
    events, ' events came later than the lookback and are not loaded; the earliest is from ', cast(first_day as string), '.'
) as finding
from ({{ profit_targeting.late_events() }}) as late
where events > 0

{% endcall %}
{% endmacro %}
