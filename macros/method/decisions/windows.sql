{# A decision's window runs from its known_at up to, and not including, its window_end. #}

{% macro window_end(decided_at) -%}
    {{ profit_targeting.local_days_later(decided_at, profit_targeting.setting('attribution_days')) }}
{%- endmacro %}

{# What each row of `windows` bought. Refunds lower the value, but not below zero. #}
{% macro window_outcomes(windows, keys) %}
    {% set is_purchase = 'orders.order_id is not null and coalesce(orders.value, 0) >= 0' %}
    select
        {%- for key in keys %}
        windows.{{ key }},
        {%- endfor %}
        max(case when {{ is_purchase }} then 1 else 0 end) as converted,
        cast(greatest(sum({{ profit_targeting.as_decimal('orders.value', 12) }}), 0) as double) as value,
        cast(sum({{ profit_targeting.as_decimal('orders.discount', 12) }}) as double) as discount
    from {{ windows }} as windows
    left join {{ ref('profit_targeting', 'stg_targeting__orders') }} as orders
        on
            windows.customer_id = orders.customer_id
            and windows.known_at <= orders.ordered_at
            and windows.window_end > orders.ordered_at
            and (windows.source_session_id = '' or orders.source_session_id in ('', windows.source_session_id))
    group by windows.{{ keys | join(', windows.') }}
{% endmacro %}

{# The user's assignments. The first of a customer's local day is the same decision as one that the
   log has for that day. #}
{% macro numbered_assignments() %}
    select
        *,
        row_number() over (
            partition by customer_id, assigned_on order by assigned_at, tie_breaker, propensity nulls last
        ) as number_in_day
    from {{ ref('profit_targeting', 'stg_targeting__assignments') }}
{% endmacro %}

{% macro cut_off() -%}
    {{ profit_targeting.sql_timestamp(profit_targeting.day_start(profit_targeting.run_date())) }}
{%- endmacro %}

{# Orders with only dates count at the day's end. At its start, the response to a morning's offer
   would be a feature instead of an outcome. #}
{% macro order_time() %}
    {% set given = profit_targeting.input_value('orders', 'ordered_at') %}
    {% set times = '(select ' ~ given ~ ' as given_at from ' ~ profit_targeting.input_relation('orders') ~ ') as times' %}
    {% set counts = 'select count(*), count(case when not ' ~ profit_targeting.is_date_only('given_at') ~ ' then 1 end) from ' ~ times %}
    {% set orders, with_time = run_query(counts)[0] if profit_targeting.is_building() else (0, 0) %}
    {% if with_time or not orders %}
        {{ return(given) }}
    {% elif profit_targeting.decides_from_events() and profit_targeting.setting('grain') == 'session' %}
        {% do profit_targeting.fail(
            "Column 'ordered_at' of targeting_orders has dates and no times, so no order can be placed in a session."
            ~ ' Supply the times, unset targeting_orders to use the purchase events, or use targeting_grain: customer.'
        ) %}
    {% endif %}
    {{ return(profit_targeting.end_of_date('(' ~ given ~ ')')) }}
{% endmacro %}
