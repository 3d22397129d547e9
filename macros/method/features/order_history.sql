{# Orders before each moment's known_at, read off sliding windows over a timeline of both.
   A refund lowers the spend from when it is known, and is no order. #}
{% macro order_history(moments, orders) %}
    {% set all_days = profit_targeting.history_days() %}
    {% set longest = 'last_' ~ all_days | last ~ '_days' %}

    with timeline as (
        select
            cast(null as string) as unit_id,
            history_id,
            {{ profit_targeting.micros('ordered_at') }} as instant,
            case when coalesce(value, 0) >= 0 then ordered_at end as ordered_at,
            {{ profit_targeting.as_decimal('value') }} as value,
            case when discount > 0 then 1 end as is_discounted
        from {{ orders }}
        where kind <> 'refund' and history_id in (select history_id from {{ moments }})
        union all
        select unit_id, history_id, {{ profit_targeting.micros('known_at') }} as instant, null, null, null
        from {{ moments }}
    ),

    totals as (
        select
            unit_id,
            {%- for days in all_days %}
            count(ordered_at) over last_{{ days }}_days as orders_{{ days }}d,
            coalesce(sum(value) over last_{{ days }}_days, 0) as spend_{{ days }}d,
            {%- endfor %}
            count(is_discounted) over {{ longest }} as discounted_orders_{{ all_days | last }}d,
            max(value) over {{ longest }} as max_order_value,
            max(ordered_at) over {{ longest }} as last_order_at
        from timeline
        window
            {%- for days in all_days %}
            last_{{ days }}_days as (
                partition by history_id order by instant range between {{ days * 86400 * 10 ** 6 }} preceding and 1 preceding
            ){{ ',' if not loop.last }}
            {%- endfor %}
    ),

    -- A refund counts in the periods that hold its order.
    refunded as (
        select
            moments.unit_id
            {%- for days in all_days %},
            sum({{ profit_targeting.as_decimal('refunds.value') }}) filter (
                where {{ profit_targeting.seconds_between('refunds.placed_at', 'moments.known_at') }} <= {{ days * 86400 }}
            ) as spend_{{ days }}d
            {%- endfor %}
        from {{ moments }} as moments
        inner join {{ orders }} as refunds
            on moments.history_id = refunds.history_id and moments.known_at > refunds.ordered_at
        where refunds.kind = 'refund'
        group by moments.unit_id
    )

    select
        totals.unit_id,
        {%- for days in all_days %}
        totals.orders_{{ days }}d,
        cast(totals.spend_{{ days }}d + coalesce(refunded.spend_{{ days }}d, 0) as double) as spend_{{ days }}d,
        {%- endfor %}
        totals.discounted_orders_{{ all_days | last }}d,
        totals.max_order_value,
        totals.last_order_at
    from totals
    left join refunded on totals.unit_id = refunded.unit_id
    where totals.unit_id is not null
{% endmacro %}
