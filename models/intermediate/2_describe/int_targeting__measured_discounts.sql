{{ config(enabled=profit_targeting.is_active()) }}

-- Other promotions are recorded in every arm, so an offer's own cost is its lead over the control.
-- A very large order has the say of one at the cap, or its code alone would set the ratio.

with recording_rows as (
    select
        arm,
        is_control,
        1 / propensity as weight,
        (1 - excess_share) * recorded_discount as recorded_discount,
        (1 - excess_share) * tested_discount
        * coalesce(redeemed, avg(redeemed_if_qualified) over (partition by arm), 1)
            as tested_discount
    from {{ ref('profit_targeting', 'int_targeting__campaign') }}
    where recorded_discount is not null
),

means as (
    select
        arm,
        is_control,
        sum(weight) as weight,
        sum(weight * recorded_discount) / sum(weight) as recorded,
        sum(weight * tested_discount) / sum(weight) as tested
    from recording_rows
    group by arm, is_control
),

control as (
    select coalesce(max(recorded), 0) as recorded from means
    where is_control
),

ratios as (
    select
        means.*,
        control.recorded as usual_discount,
        (means.recorded - control.recorded) / nullif(means.tested, 0) as ratio
    from means
    cross join control
),

variances as (
    select
        ratios.arm,
        ratios.is_control,
        sum(power(
            recording_rows.weight / ratios.weight * (
                recording_rows.recorded_discount - ratios.usual_discount
                - coalesce(ratios.ratio, 0) * recording_rows.tested_discount
            ),
            2
        )) as variance
    from recording_rows
    inner join ratios on recording_rows.arm = ratios.arm
    group by ratios.arm, ratios.is_control
),

measured as (
    select
        ratios.arm,
        ratios.ratio,
        ratios.usual_discount,
        ratios.recorded - ratios.usual_discount as own_discount,
        sqrt(sum(variances.variance)) as own_discount_error,
        sqrt(sum(variances.variance)) / nullif(ratios.tested, 0) as ratio_error
    from ratios
    inner join variances on ratios.arm = variances.arm or variances.is_control
    where not ratios.is_control
    group by ratios.arm, ratios.ratio, ratios.usual_discount, ratios.recorded, ratios.tested
)

-- An offer that leaves no clear trace among the discounts is not free: it is booked elsewhere.
select
    *,
    coalesce(ratio_error <= 0.25 * greatest(ratio, 1) and ratio > 2 * ratio_error, false)
        as is_measured,
    coalesce(ratio <= 2 * ratio_error and ratio + 3 * ratio_error < 1, false) as is_booked_elsewhere
from measured
