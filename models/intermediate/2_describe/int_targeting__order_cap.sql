{{ config(enabled=profit_targeting.is_active()) }}

-- In a heavy tail, even a Pareto one, the step in log value from each large order to the next,
-- times its rank, is exponential with one mean. A few orders stand apart from the rest only where
-- that step is far beyond the next fifty, and is large in money too.

{% set given_cap = profit_targeting.setting('max_order_value') %}

with baskets as (
    {% if profit_targeting.has_campaign_table() %}
        select value from {{ ref('profit_targeting', 'stg_targeting__campaign') }}
        where value > 0 and known_value is null
    {% endif %}
    {% if profit_targeting.has_campaign_table() and profit_targeting.has_orders() %}
        union all
    {% endif %}
    {% if profit_targeting.has_orders() %}
        select kept_value as value from {{ ref('profit_targeting', 'stg_targeting__orders') }}
        where kept_value > 0
    {% endif %}
),

totals as (
    select
        count(*) as orders,
        sum(value) as revenue
    from baskets
),

largest as (
    select value from baskets
    order by value desc
    limit 1000
),

ranked as (
    select
        value,
        row_number() over (order by value desc) as place,
        lead(value) over (order by value desc) as next_value,
        sum(value) over (order by value desc) as revenue_so_far
    from largest
),

steps as (
    select
        *,
        place * ln(value / next_value) as step,
        avg(place * ln(value / next_value))
            over (order by place rows between 1 following and 50 following)
            as usual_step
    from ranked
),

breaks as (
    select steps.next_value
    from steps
    cross join totals
    where
        steps.place <= least(greatest(10, totals.orders / 200), totals.orders - 30, 900)
        and steps.step > (6.5 + 2 * ln(steps.place)) * steps.usual_step
        and steps.value > 3 * steps.next_value
        and steps.value * (totals.orders - steps.place)
        > 20 * (totals.revenue - steps.revenue_so_far)
)

select coalesce({{ profit_targeting.sql_number(given_cap) }}, min(next_value)) as cap
from breaks
