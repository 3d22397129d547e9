{# Some orders have no value or stand in several rows that disagree, or some refunds name no order.
   #}
{% macro order_values_check() %}
{% call profit_targeting.health_check('order_values', cure=
    "Supply one row per order, with its total, in targeting_orders. Give each refund its"
    " order's id, or map refunded_order_id in targeting_columns."
) %}

with counts as (
    select
        count(*) filter (where kind = 'loose_refund') as loose_refunds,
        count(*) filter (where value is null) as without_value,
        count(*) filter (where has_other_values) as with_other_values
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
)

select concat(
    'Of the orders, ', loose_refunds, ' are negative and name no order (refunds: they lower the window',
    ' in which they fall, not below zero, and one that comes later is missed), ',
    without_value, ' have no value (they count as a purchase of zero) and ',
    with_other_values, ' stand in several rows with different values (the earliest row counts).'
) as finding
from counts
where loose_refunds + without_value + with_other_values > 0

{% endcall %}
{% endmacro %}
