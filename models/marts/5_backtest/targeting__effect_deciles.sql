{{ config(enabled=profit_targeting.is_active()) }}

with ranked as (
    select
        *,
        {{ profit_targeting.step_of('effect_share', 10) }} as decile
    from {{ ref('profit_targeting', 'int_targeting__backtest_rows') }}
),

by_customer as (
    select
        learner,
        is_in_use,
        arm,
        decile,
        count(*) as customer_rows,
        count_if(sent_weight > 0) as treated_rows,
        count_if(control_weight > 0) as control_rows,
        sum(tau) as tau,
        sum(true_tau) as true_tau,
        sum(effect) as effect,
        sum(effect_noise) as noise
    from ranked
    group by learner, is_in_use, arm, decile, customer_key
),

deciles as (
    select
        learner,
        is_in_use,
        arm,
        decile,
        cast(sum(customer_rows) as bigint) as row_count,
        cast(sum(treated_rows) as bigint) as treated_rows,
        cast(sum(control_rows) as bigint) as control_rows,
        sum(tau) / sum(customer_rows) as predicted_effect,
        sum(true_tau) / sum(customer_rows) as true_effect,
        case
            when
                sum(treated_rows) > 0 and sum(control_rows) > 0
                then sum(effect) / sum(customer_rows)
        end as measured_effect,
        {{ profit_targeting.clustered_error('effect', 'noise') }}
        / sum(customer_rows) as effect_error
    from by_customer
    group by learner, is_in_use, arm, decile
)

select
    learner,
    is_in_use,
    arm,
    decile,
    row_count,
    treated_rows,
    control_rows,
    predicted_effect,
    measured_effect,
    {{ profit_targeting.interval_95('measured_effect', 'effect_error') }},
    true_effect
from deciles
