{# A few orders are so far beyond all others that one of them could decide the result. #}
{% macro large_orders_check() %}
{% call profit_targeting.health_check('large_orders', cure=
    'If they are wholesale or test orders, nothing need be done. Otherwise set'
    ' targeting_max_order_value to a cap of your own, or to none.'
) %}

{# The report leaves out what stands in square brackets, and erasure looks there. #}
with capped as (
    select full_value as value, concat_ws(', ', 'unit ' || nullif(unit_id, customer_id), 'customer ' || customer_id) as name
    from {{ ref('profit_targeting', 'int_targeting__campaign') }}
    where excess_share > 0 and {{ profit_targeting.has_campaign_table() | lower }}
    {% if profit_targeting.has_orders() %}
    union all
    select distinct kept_value as value, concat('order ', order_id, ', customer ', customer_id) as name
    from {{ profit_targeting.credited_orders() }} as orders
    cross join {{ ref('profit_targeting', 'int_targeting__order_cap') }} as order_cap
    where kept_value > cap and credited_to in (
        select customer_id from {{ ref('profit_targeting', 'int_targeting__campaign') }} where excess_share > 0 and {{ profit_targeting.decides_from_events() | lower }}
        union all
        select customer_id from {{ ref('profit_targeting', 'int_targeting__logged_outcomes') }} where excess_share > 0
    )
    {% endif %}
),

largest as (
    select
        concat({{ profit_targeting.shown_number('value') }}, ' [', name, ']') as example,
        row_number() over (order by value desc, name) as place
    from capped
)

select concat(
    'Orders far beyond the rest: ', count(*), '. Each counts for at most ', {{ profit_targeting.shown_number('max(cap)') }},
    ' in learning and in every profit. The largest: ', {{ profit_targeting.sorted_concat('case when place <= 5 then example end', ', ') }}, '.'
) as finding
from largest
cross join {{ ref('profit_targeting', 'int_targeting__order_cap') }} as order_cap
where {{ (profit_targeting.setting('max_order_value') is none) | lower }}
having count(*) > 0

{% endcall %}
{% endmacro %}
