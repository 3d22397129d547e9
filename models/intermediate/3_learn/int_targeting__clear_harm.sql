{{ config(enabled=profit_targeting.is_active()) }}

-- Where an offer does nothing, any model predicts small negative effects. Harm is clear only if the
-- campaign's rows with a negative prediction really spent less, by 2.5 standard errors.

with doubted_rows as (
    select
        predictions.arm,
        predictions.p0,
        predictions.v0,
        predictions.tau,
        campaign.revenue,
        campaign.customer_key,
        {{ profit_targeting.arm_weight('campaign.arm = predictions.arm') }} as sent_weight,
        {{ profit_targeting.arm_weight('campaign.is_control') }} as control_weight
    from {{ ref('profit_targeting', 'int_targeting__out_of_fold') }} as predictions
    inner join {{ ref('profit_targeting', 'int_targeting__campaign') }} as campaign
        on predictions.unit_id = campaign.unit_id
    where
        predictions.is_in_use
        and predictions.is_tried
        and predictions.had_chance
        and predictions.tau < 0
),

by_customer as (
    select
        arm,
        count(*) as customer_rows,
        sum(tau) as tau,
        sum({{ profit_targeting.doubly_robust_effect() }}) as effect
    from doubted_rows
    group by arm, customer_key
)

select
    arm,
    sum(tau) / sum(customer_rows) / 2 as harmful_tau
from by_customer
group by arm
having
    count(*) >= 100
    and sum(effect) < -2.5 * {{ profit_targeting.clustered_error('effect', '0') }}
