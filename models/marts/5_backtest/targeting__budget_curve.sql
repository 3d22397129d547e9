{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

with eligible_offers as (
    select * from {{ ref('profit_targeting', 'int_targeting__priced_offers') }}
    where is_eligible
),

upgrades as (
    {{ profit_targeting.efficient_upgrades('eligible_offers') }}
),

-- A budget buys the most efficient upgrades first, so each band of efficiency adds one point.
bands as (
    select
        {{ profit_targeting.band_of('efficiency', 16) }} as band,
        count(*) filter (where extra_profit = expected_profit) as contacts,
        sum(extra_cost) as cost,
        sum(extra_profit) as profit,
        min(case when extra_cost > 0 then efficiency end) as marginal_profit
    from upgrades
    group by 1
)

select
    cast({{ profit_targeting.from_millionths('sum(cost) over (order by band desc)') }} as double)
        as spend,
    cast(sum(contacts) over (order by band desc) as bigint) as contacts,
    sum(profit) over (order by band desc) as expected_profit,
    marginal_profit
from bands
union all
select
    0e0 as spend,
    0 as contacts,
    0e0 as expected_profit,
    null as marginal_profit
