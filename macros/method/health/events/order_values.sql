{# Some orders have no value or stand in several rows that disagree, or some refunds name no order.
   #}
{% macro order_values_check() %}
{% call profit_targeting.health_check('order_values', cure=
    'Supply one row per order, with its total, in targeting_orders. If its rows are line items, map'
    " line_id, or quantity and unit_price, in targeting_columns. Give each refund its order's id and"
    ' customer, or map refunded_order_id.'
) %}

with problems as (
    select
        case
            when kind = 'loose_refund'
                then ' are negative and name no order (refunds: they lower the window in which they fall, not below zero, and one that comes later is missed)'
            when value is null then ' have no value (they count as a purchase of zero)'
            when has_other_values
                then ' stand in several rows with different values (the earliest row counts, and of several at one time the largest)'
        end as problem,
        order_id,
        customer_id
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
    where kind <> 'refund'
    union all
    select ' are refunds that fit the orders of several customers (they lower none)', order_id, customer_id
    from {{ ref('profit_targeting', 'stg_targeting__order_rows') }}
    where reason = 'a refund that fits several orders'
    {% if profit_targeting.has_order_lines() and not profit_targeting.has_order_quantities() %}
        union all
        select ' have the same value on every line, as if it were the total (the lines are added up)', order_id, customer_id
        from {{ ref('profit_targeting', 'stg_targeting__orders') }}
        where has_equal_lines and (
            select count(distinct value) >= 10 and bool_and(has_equal_lines)
            from {{ ref('profit_targeting', 'stg_targeting__orders') }}
            where has_equal_lines is not null
        )
    {% endif %}
),

sentences as (
    select concat(
        count(*), problem, ' [', min(concat('order ', order_id, coalesce(', customer ' || customer_id, ''))), ']'
    ) as sentence
    from problems
    where problem is not null
    group by problem
)

select concat('Of the orders, ', {{ profit_targeting.sorted_concat('sentence', '; ') }}, '.') as finding
from sentences
having count(*) > 0

{% endcall %}
{% endmacro %}
