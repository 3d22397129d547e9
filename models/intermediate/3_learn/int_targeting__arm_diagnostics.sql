{{ config(enabled=profit_targeting.is_active()) }}

with campaign as (
    select * from {{ ref('profit_targeting', 'int_targeting__campaign') }}
),

out_of_fold as (
    select * from {{ ref('profit_targeting', 'int_targeting__out_of_fold') }}
    where is_in_use
),

first_offer as (
    select min(arm) as arm from out_of_fold
),

received as (
    select
        campaign.arm,
        campaign.converted,
        out_of_fold.propensity,
        case when campaign.is_control then out_of_fold.p0 else out_of_fold.p1 end as predicted
    from campaign
    cross join first_offer
    inner join out_of_fold
        on
            campaign.unit_id = out_of_fold.unit_id
            and out_of_fold.arm
            = case when campaign.is_control then first_offer.arm else campaign.arm end
),

-- Bands of equal width in log odds need no sort.
bands as (
    select
        arm,
        count(*) as row_count,
        sum(converted) as buyers,
        sum(predicted) as predicted_buyers,
        sum(predicted * (1 - predicted)) as buyers_variance,
        sum(1 / propensity) as total_weight,
        sum(1 / propensity / propensity) as total_squared_weight,
        count_if(propensity > 0.99) as certain_rows
    from received
    group by arm, floor(ln((predicted + 1e-4) / (1 - predicted + 1e-4)))
)

select
    arm,
    sum(buyers) as buyers,
    sum(predicted_buyers) as predicted_buyers,
    -- Only what lies beyond three standard deviations counts as an error.
    sum(greatest(abs(buyers - predicted_buyers) - 3 * sqrt(buyers_variance + 1), 0))
    / greatest(sum(buyers), sum(predicted_buyers), 1) as calibration_error,
    power(sum(total_weight), 2) / sum(total_squared_weight) / sum(row_count) as effective_share,
    sum(certain_rows) / sum(row_count) as certain_share
from bands
group by arm
