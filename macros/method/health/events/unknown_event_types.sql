{# Some event names map to none of our types. #}
{% macro unknown_event_types_check() %}
{% call profit_targeting.health_check('unknown_event_types', cure=
    'Map these names in targeting_event_types.'
) %}

with event_names as (
    select event_name, count(*) as events
    from {{ ref('profit_targeting', 'int_targeting__events') }}
    where event_at < {{ profit_targeting.cut_off() }}
    group by event_name
),

unknown_names as (
    select
        event_names.events,
        left(coalesce(event_names.event_name, '(missing)'), 60) as event_name,
        row_number() over (order by event_names.events desc, event_names.event_name asc) as popularity
    from event_names
    left join ({{ profit_targeting.event_type_mapping() }}) as event_types on event_names.event_name = event_types.event_name
    where event_types.event_name is null
)

select concat(
    cast(sum(events) as bigint), ' events have an unknown type and are kept as other: ',
    {{ profit_targeting.sorted_concat('case when popularity <= 10 then event_name end', ', ') }}, '.'
) as finding
from unknown_names
having count(*) > 0

{% endcall %}
{% endmacro %}
