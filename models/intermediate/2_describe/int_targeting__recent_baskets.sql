{{ config(enabled=profit_targeting.decides_from_events()) }}

{% set window_start = profit_targeting.day_start(
    profit_targeting.run_date() - modules.datetime.timedelta(days=profit_targeting.setting('attribution_days'))
) %}

with orders as (
    select * from {{ ref('profit_targeting', 'stg_targeting__orders') }}
    where value > 0
),

units as (
    select * from {{ ref('profit_targeting', 'int_targeting__candidate_ids') }}
),

recent_buyers as (
    select distinct customer_id from orders
    where ordered_at >= {{ profit_targeting.sql_timestamp(window_start) }}
),

-- An untested offer is assumed to double buying, so that its budget errs on the safe side.
buying as (
    select least(1, 2e0 * (count(recent_buyers.customer_id) + 1) / (count(*) + 2)) as p1
    from units
    left join recent_buyers on units.customer_id = recent_buyers.customer_id
),

latest_orders as (
    select value from orders
    order by ordered_at desc, order_id asc
    limit 1000
),

mean_order as (
    select coalesce(round(avg(value), 6), 0) as v1 from latest_orders
)

select
    buying.p1,
    mean_order.v1,
    latest_orders.value / nullif(mean_order.v1, 0) as ratio
from buying
cross join mean_order
left join latest_orders on true
