{# Compares the source's events with the stored ones, to find those that were never loaded. #}

{# Only these days are compared row by row. The others were loaded from just as many source rows. #}
{% macro days_unlike_source() %}
    {% set source = ref('profit_targeting', 'stg_targeting__events') %}
    {% set changed %}
        select {{ profit_targeting.day_number('offered.event_date') }}
        from ({{ profit_targeting.source_days(source, none, profit_targeting.load_until()) }}) as offered
        left join (
            select event_date, max(source_rows) as source_rows
            from {{ ref('profit_targeting', 'int_targeting__events') }}
            group by event_date
            having min(source_rows) = max(source_rows) and count(*) <= max(source_rows)
        ) as stored on offered.event_date = stored.event_date
        where offered.first_at < {{ profit_targeting.cut_off() }} and offered.source_rows is distinct from stored.source_rows
    {% endset %}
    {{ return(profit_targeting.query_days(changed) if profit_targeting.is_building() else []) }}
{% endmacro %}

{# Per event of the source on these days: how many of its rows are stored, are copies, or came late. #}
{% macro compared_events(days) %}
    {% set loaded = ref('profit_targeting', 'int_targeting__events') %}
    {% set key = ['customer_id', 'event_at', 'event_name'] + profit_targeting.event_marks() %}
    with offered as (
        select {{ key | join(', ') }}, count(*) as source_rows
        from {{ ref('profit_targeting', 'stg_targeting__events') }}
        where
            {{ profit_targeting.on_days(days, 'cast(event_at as date)') }}
            and event_at < {{ profit_targeting.cut_off() }}
            and customer_id is not null
        group by {{ key | join(', ') }}
    ),

    stored_events as (
        select {{ key | join(', ') }}, reading
        from {{ loaded }}
        where {{ profit_targeting.on_days(days) }}
    ),

    matched as (
        select
            offered.*,
            least(offered.source_rows, coalesce(stored.events, 0)) as same_rows
        from offered
        left join (
            select {{ key | join(', ') }}, count(*) as events from stored_events group by {{ key | join(', ') }}
        ) as stored
            on {% for column in key %}{{ 'and' if not loop.first }} offered.{{ column }} is not distinct from stored.{{ column }}
            {% endfor %}
    ),

    judged as (
        select
            offered.*,
            case
                when offered.same_rows > 0 then offered.same_rows
                when {{ profit_targeting.has_other_reading('stored_events as stored', condition=profit_targeting.was_read_otherwise()) }} then 1
                else 0
            end as stored_rows,
            {% if profit_targeting.reads_ga4() -%}
            {{ profit_targeting.has_other_reading('stored_events as stored') }}
            {%- else -%}
            exists (
                select 1 from {{ loaded }} as stored
                where stored.customer_id = offered.customer_id and stored.event_id = offered.event_id
            )
            {%- endif %} as has_stored_copy
        from matched as offered
    )

    select
        customer_id,
        event_at,
        event_name,
        stored_rows,
        case when stored_rows > 0 or has_stored_copy then source_rows - stored_rows else 0 end as copied_rows,
        case when stored_rows > 0 or has_stored_copy then 0 else source_rows end as late_rows
    from judged
{% endmacro %}
