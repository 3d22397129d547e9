{{ config(enabled=profit_targeting.is_active()) }}

with backtest_rows as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_rows') }}
),

qini_curve as (
    select * from {{ ref('profit_targeting', 'targeting__qini_curve') }}
),

losses as (
    select
        learner,
        is_in_use,
        arm,
        count(*) as row_count,
        avg(power(tau - transformed_outcome, 2)) as transformed_outcome_loss,
        sqrt(avg(power(tau - true_tau, 2))) as rmse,
        sum(sent_weight * power(p1 - converted, 2)) / nullif(sum(sent_weight), 0) as brier_score
    from backtest_rows
    group by learner, is_in_use, arm
),

by_probability as (
    select
        learner,
        arm,
        sum(sent_weight * converted) as buyers,
        sum(sent_weight * (1 - converted)) as others,
        sum(sum(sent_weight * (1 - converted)))
            over (partition by learner, arm order by p1)
            as others_at_or_below
    from backtest_rows
    where sent_weight > 0
    group by learner, arm, p1
),

-- The chance that a buyer outranks someone who did not buy, with a tie as half.
rankings as (
    select
        learner,
        arm,
        sum(buyers * (others_at_or_below - others / 2))
        / nullif(sum(buyers) * sum(others), 0) as auc
    from by_probability
    group by learner, arm
),

trapezoids as (
    select
        learner,
        arm,
        fraction_targeted
        - lag(fraction_targeted)
            over (partition by learner, arm order by fraction_targeted)
            as width,
        avg(incremental_revenue - random_revenue) over (
            partition by learner, arm
            order by fraction_targeted rows between 1 preceding and current row
        ) as height
    from qini_curve
),

areas as (
    select
        learner,
        arm,
        sum(width * height) as area
    from trapezoids
    group by learner, arm
)

select
    losses.learner,
    losses.is_in_use,
    losses.arm,
    losses.transformed_outcome_loss,
    losses.rmse,
    rankings.auc,
    losses.brier_score,
    areas.area / losses.row_count as qini_coefficient
from losses
left join rankings on losses.learner = rankings.learner and losses.arm = rankings.arm
left join areas on losses.learner = areas.learner and losses.arm = areas.arm
