{# Some orders are negative, have no value, or stand in several rows that disagree. #}
{% macro order_values_check() %}
{% call profit_targeting.health_check('order_values', cure=
    'Supply one row per order, with its total, in targeting_orders.'
) %}

with counts as (
    select
        count(*) filter (where value < 0) as refunds,
        count(*) filter (where value is null) as without_value,
        count(*) filter (where has_other_values) as with_other_values
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
)

select concat(
    'Of the orders, ', refunds, ' are negative (refunds: they lower the value of their window, not below zero), ',
    without_value, ' have no value (they count as a purchase of zero) and ',
    with_other_values, ' stand in several rows with different values (the earliest row counts).'
) as finding
from counts
where refunds + without_value + with_other_values > 0

{% endcall %}
{% endmacro %}
