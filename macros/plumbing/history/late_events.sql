{# The source's events that were never loaded. Only days whose size has changed are compared. #}
{% macro late_events() %}
    {% set source = ref('profit_targeting', 'stg_targeting__events') %}
    {% set loaded = ref('profit_targeting', 'int_targeting__events') %}
    {% set changed %}
        select {{ profit_targeting.day_number('offered.event_date') }}
        from ({{ profit_targeting.source_days(source, none, profit_targeting.load_until()) }}) as offered
        left join (
            select event_date, max(source_rows) as source_rows from {{ loaded }} group by event_date
        ) as stored on offered.event_date = stored.event_date
        where offered.first_at < {{ profit_targeting.cut_off() }} and offered.source_rows is distinct from stored.source_rows
    {% endset %}
    {% set days = profit_targeting.query_days(changed) if profit_targeting.is_building() else [] %}

    select
        count(*) as events,
        {{ profit_targeting.local_date('min(event_at)') }} as first_day
    from (
        select distinct customer_id, event_id, event_at, event_name
        from {{ source }}
        where
            {{ profit_targeting.on_days(days, 'cast(event_at as date)') }}
            and event_at < {{ profit_targeting.cut_off() }}
            and customer_id is not null
    ) as offered
    where
        not exists (
            select 1 from {{ loaded }} as stored
            where stored.customer_id = offered.customer_id and stored.event_id = offered.event_id
        )
        and not exists (
            select 1 from {{ loaded }} as stored
            where
                {{ profit_targeting.on_days(days, 'stored.event_date') }}
                and stored.customer_id = offered.customer_id
                and stored.event_id is not distinct from offered.event_id
                and stored.event_at = offered.event_at
                and stored.event_name is not distinct from offered.event_name
        )
{% endmacro %}
