{{ config(enabled=profit_targeting.is_active()) }}

with ranked as (
    select
        *,
        {{ profit_targeting.step_of('effect_share', 100) }} as step
    from {{ ref('profit_targeting', 'int_targeting__backtest_rows') }}
),

steps as (
    select
        learner,
        is_in_use,
        arm,
        step,
        count(*) as row_count,
        sum(effect) as effect
    from ranked
    group by learner, is_in_use, arm, step
),

from_origin as (
    select * from steps
    union all
    select distinct
        learner,
        is_in_use,
        arm,
        0 as step,
        0 as row_count,
        0 as effect
    from steps
),

points as (
    select
        learner,
        is_in_use,
        arm,
        cast(sum(row_count) over (partition by learner, arm order by step) as double)
        / sum(row_count) over (partition by learner, arm) as fraction_targeted,
        sum(effect) over (partition by learner, arm order by step) as incremental_revenue,
        sum(effect) over (partition by learner, arm) as total_effect
    from from_origin
)

select
    learner,
    is_in_use,
    arm,
    fraction_targeted,
    incremental_revenue,
    fraction_targeted * total_effect as random_revenue
from points
