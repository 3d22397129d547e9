{# The events end targeting_stale_days or more before the run date. #}
{% macro stale_events_check() %}
{% call profit_targeting.health_check('stale_events', cure=
    'Repair the feed, or check targeting_events and targeting_run_date.'
) %}

select coalesce(
    'The last event is from ' || cast(last_event_day as string) || ', and the ' || cast(days_without_events as string)
    || ' days since have none. Windows that end later stay open, and the list misses recent visitors or is empty.'
    || ' For a historical export, set targeting_run_date: ' || cast(cast(last_event_day + interval '1' day as date) as string) || '.',
    'There is no event before the run date.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__data_span') }}
where last_event_day is null or days_without_events >= {{ profit_targeting.setting('stale_days') }}

{% endcall %}
{% endmacro %}
