{# A tenth or more of the orders name no customer, or a placeholder. No offer is credited with them. #}
{% macro orders_without_customer_check() %}
{% call profit_targeting.health_check('orders_without_customer', cure=
    'Give guests an id too, such as their e-mail address, or map the right column for customer_id in'
    ' targeting_columns.'
) %}

with nobodys as (
    select
        count(distinct order_id) as orders,
        {{ profit_targeting.sum_of_money('value') }} as value,
        min({{ profit_targeting.order_example() }}) as example
    from {{ ref('profit_targeting', 'stg_targeting__order_rows') }}
    where not is_refund and reason in ('no customer', 'a placeholder for the customer')
),

somebodys as (
    select count(*) as orders from {{ ref('profit_targeting', 'stg_targeting__orders') }}
    where kind = 'order'
)

select concat(
    nobodys.orders, ' of the ', nobodys.orders + somebodys.orders, ' orders, in rows worth ',
    {{ profit_targeting.shown_number('coalesce(nobodys.value, 0)') }}, ', have no customer and are left out, such as ', nobodys.example, '.'
) as finding
from nobodys
cross join somebodys
where nobodys.orders >= 3 and 9 * nobodys.orders >= somebodys.orders

{% endcall %}
{% endmacro %}
