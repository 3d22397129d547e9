{# Totals over the days before each moment. The moments are merged into the customer's timeline
   and read off with sliding windows: a join would grow with the square of a bot's activity. #}

{# Earlier activity. For a moment inside a given session, that is the slots before the session's. #}
{% macro activity_history(moments, slices, open_slices) %}
    {% set all_days = profit_targeting.history_days() %}
    {% set slots_a_day = 86400 // profit_targeting.session_settings().slot_seconds %}
    {% set counts = {
        'visits': ('case when first_at = session_started_at then 1 else 0 end', all_days),
        'cart_visits': ('case when first_cart_at is null then 0 else 1 end', all_days),
        'page_views': ('page_views', all_days),
        'item_views': ('item_views', [30]),
        'searches': ('searches', [30]),
        'cart_adds': ('cart_adds', [30]),
        'checkouts': ('checkouts', [30]),
        'sale_views': ('sale_views', [90]),
    } %}
    {% set extremes = {'first_at': ('min', 'least'), 'last_at': ('max', 'greatest'), 'last_cart_at': ('max', 'greatest')} %}

    with timeline as (
        select
            cast(null as string) as unit_id,
            customer_id,
            slot,
            {%- for name, (count, _) in counts.items() %}
            cast({{ count }} as double) as {{ name }},
            {%- endfor %}
            {{ extremes | join(', ') }}
        from {{ slices }}
        where customer_id in (select customer_id from {{ moments }})
        union all
        select
            unit_id,
            customer_id,
            coalesce({{ profit_targeting.slot('session_started_at') }}, open_slot) as slot,
            {{ (['null'] * (counts | length + extremes | length)) | join(', ') }}
        from {{ moments }}
    ),

    closed as (
        select
            unit_id
            {%- for name, (_, spans) in counts.items() %}
            {%- for days in spans %},
            sum({{ name }}) over last_{{ days }}_days as {{ name }}_{{ days }}d
            {%- endfor %}
            {%- endfor %}
            {%- for name, (extreme, _) in extremes.items() %},
            {{ extreme }}({{ name }}) over last_{{ all_days | last }}_days as {{ name }}
            {%- endfor %}
        from timeline
        window
            {%- for days in all_days %}
            last_{{ days }}_days as (
                partition by customer_id order by slot range between {{ days * slots_a_day }} preceding and 1 preceding
            ){{ ',' if not loop.last }}
            {%- endfor %}
    ),

    latest as (
        select
            unit_id
            {%- for name, (count, _) in counts.items() %},
            sum({{ count }}) as {{ name }}
            {%- endfor %}
            {%- for name, (extreme, _) in extremes.items() %},
            {{ extreme }}({{ name }}) as {{ name }}
            {%- endfor %}
        from {{ open_slices }}
        where is_history
        group by unit_id
    )

    select
        moments.*
        {%- for name, (_, spans) in counts.items() %}
        {%- for days in spans %},
        coalesce(closed.{{ name }}_{{ days }}d, 0) + coalesce(latest.{{ name }}, 0) as {{ name }}_{{ days }}d
        {%- endfor %}
        {%- endfor %}
        {%- for name, (_, combine) in extremes.items() %},
        {{ combine }}(closed.{{ name }}, latest.{{ name }}) as {{ name }}
        {%- endfor %}
    from {{ moments }} as moments
    inner join closed on moments.unit_id = closed.unit_id
    left join latest on moments.unit_id = latest.unit_id
{% endmacro %}

{# Orders before known_at. A refund lowers the spend, and is no order. #}
{% macro order_history(moments) %}
    {% set all_days = profit_targeting.history_days() %}
    {% set longest = 'last_' ~ all_days | last ~ '_days' %}

    with timeline as (
        select
            cast(null as string) as unit_id,
            customer_id,
            {{ profit_targeting.micros('ordered_at') }} as instant,
            case when coalesce(value, 0) >= 0 then ordered_at end as ordered_at,
            {{ profit_targeting.exact('value') }} as value,
            case when discount > 0 then 1 end as is_discounted
        from {{ ref('profit_targeting', 'stg_targeting__orders') }}
        where customer_id in (select customer_id from {{ moments }})
        union all
        select unit_id, customer_id, {{ profit_targeting.micros('known_at') }} as instant, null, null, null
        from {{ moments }}
    ),

    totals as (
        select
            unit_id,
            {%- for days in all_days %}
            count(ordered_at) over last_{{ days }}_days as orders_{{ days }}d,
            cast(coalesce(sum(value) over last_{{ days }}_days, 0) as double) as spend_{{ days }}d,
            {%- endfor %}
            count(is_discounted) over {{ longest }} as discounted_orders_{{ all_days | last }}d,
            max(value) over {{ longest }} as max_order_value,
            max(ordered_at) over {{ longest }} as last_order_at
        from timeline
        window
            {%- for days in all_days %}
            last_{{ days }}_days as (
                partition by customer_id order by instant range between {{ days * 86400 * 10 ** 6 }} preceding and 1 preceding
            ){{ ',' if not loop.last }}
            {%- endfor %}
    )

    select * from totals
    where unit_id is not null
{% endmacro %}
