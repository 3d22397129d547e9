{# One id has far more orders than any real customer would, so many people probably share it. #}
{% macro shared_customer_id_check() %}
{% call profit_targeting.health_check('shared_customer_id', cure=
    "If it stands for guests, a till or a marketplace, give those orders their own customers' ids, or"
    ' leave the id empty.'
) %}

with buyers as (
    select
        customer_id,
        count(*) as orders
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
    where kind = 'order'
    group by customer_id
),

leaders as (
    select * from buyers
    order by orders desc, customer_id asc
    limit 5
),

{# Real heavy buyers have peers. The fifth is the yardstick, since a shop may have several shared ids. #}
yardsticks as (
    select
        min(orders) as fifth,
        (select sum(orders) from buyers) as total
    from leaders
)

select concat(
    'Of the ', max(total), ' orders, ',
    {{ profit_targeting.sorted_concat("concat(orders, ' have one id [customer ', customer_id, ']')", ' and ') }},
    ', which counts as one customer.'
) as finding
from leaders
cross join yardsticks
where orders >= greatest(20, 0.03 * total, 8 * fifth)
having count(*) > 0

{% endcall %}
{% endmacro %}
