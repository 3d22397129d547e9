{# When two rows are one event. #}

{# What an event says, besides its customer and its id. #}
{% macro event_content() %}
    {{ return([
        'event_at', 'event_name', 'source_session_id', 'value', 'order_id', 'page_type', 'page_url',
        'traffic_source', 'device', 'anonymous_id', 'currency', 'value_in_usd', 'batch_position', 'completeness',
    ]) }}
{% endmacro %}

{# Rows of one customer without an id are copies if they agree in these. GA4's intraday and daily
   files may differ in the rest. #}
{% macro event_identity() %}
    {{ return([
        'event_at', 'event_name', 'source_session_id', 'order_id', 'page_url', 'anonymous_id', 'batch_position',
        'case when order_id is null or value < 0 then value end',
    ] if profit_targeting.reads_ga4() else profit_targeting.event_content()) }}
{% endmacro %}

{# These tell apart the events of one instant. A row that lacks one matches any value of it. #}
{% macro event_marks() %}
    {{ return(['anonymous_id', 'event_id', 'order_id', 'page_url', 'batch_position']) }}
{% endmacro %}

{# Whether `rows` holds the other side's event, though read in another way: from another GA4 file,
   or before a column was mapped. `stored` and `offered` are the prefixes of each side's columns. #}
{% macro has_other_reading(rows, stored='stored.', offered='offered.', condition='true') -%}
    {%- set customer, device = offered ~ 'customer_id', offered ~ 'anonymous_id' -%}
    (
    {%- for stored_id, offered_id in [
        ('customer_id', customer), ('customer_id', device), ('anonymous_id', 'coalesce(' ~ device ~ ', ' ~ customer ~ ')'),
    ] %}
        {{ 'or' if not loop.first }} exists (
            select 1 from {{ rows }}
            where
                {{ stored ~ stored_id }} = {{ offered_id }}
                and {{ stored }}event_at = {{ offered }}event_at
                and {{ stored }}event_name is not distinct from {{ offered }}event_name
                {%- for mark in profit_targeting.event_marks() %}
                and coalesce({{ stored ~ mark }} = {{ offered ~ mark }}, true)
                {%- endfor %}
                and {{ condition }}
        )
    {%- endfor %}
    )
{%- endmacro %}

{% macro was_read_otherwise() -%}
    stored.reading is distinct from {{ profit_targeting.events_reading() }}
{%- endmacro %}

{# On a day that is only added to, a stored retry gives way to its original, which came late. #}
{% macro is_stored_retry(source, plan) -%}
    ({{ profit_targeting.from_first_day(plan) }} and exists (
        select 1
        from (
            select customer_id as original_customer_id, event_id as original_id, event_at as original_at
            from {{ source }}
            where {{ profit_targeting.happened_between(plan.first_day, plan.until) }}
        ) as originals
        where original_customer_id = customer_id and original_id = event_id and original_at < event_at
    ))
{%- endmacro %}

{# On such a day, a stored GA4 event gives way to a copy that is at least as complete. #}
{% macro has_better_copy(source, plan) -%}
    {%- set copies -%}
        (
            select
                {%- for column in ['customer_id', 'event_at', 'event_name', 'completeness'] + profit_targeting.event_marks() %}
                {{ column }} as offered_{{ column }}{{ ',' if not loop.last }}
                {%- endfor %}
            from {{ source }}
            where
                {{ profit_targeting.on_days(plan.partial_days, 'cast(event_at as date)') }}
                and {{ profit_targeting.happened_between(plan.first_day, plan.until) }}
        ) as copies
    {%- endset -%}
    ({{ profit_targeting.on_days(plan.partial_days) }} and {{ profit_targeting.has_other_reading(
        copies, stored='', offered='offered_', condition='offered_completeness >= coalesce(completeness, 0)'
    ) }})
{%- endmacro %}
