{{ config(enabled=profit_targeting.is_active()) }}

with campaign as (
    select
        unit_id,
        arm,
        is_control,
        converted,
        redeemed_if_qualified,
        margin_rate,
        revenue,
        excess_share,
        recorded_discount,
        pending_refund_share,
        customer_key
    from {{ ref('profit_targeting', 'int_targeting__campaign') }}
),

-- One learner's predictions correct every learner's estimates, so that all share one yardstick.
predictions as (
    select * from {{ ref('profit_targeting', 'int_targeting__out_of_fold') }}
    where is_in_use
),

truth as (
    select * from {{ ref('profit_targeting', 'stg_targeting__truth') }}
),

customers as (
    select
        customer_key,
        count(*) as customer_rows
    from campaign
    group by customer_key
),

observed as (
    select
        predictions.unit_id,
        predictions.arm,
        predictions.fold,
        customers.customer_key,
        customers.customer_rows,
        predictions.p0,
        predictions.p1,
        predictions.v0,
        predictions.v1,
        predictions.tau,
        predictions.redemption,
        predictions.is_tried,
        predictions.is_tried and predictions.had_chance as is_measured,
        campaign.margin_rate,
        campaign.converted,
        campaign.revenue,
        campaign.excess_share,
        campaign.recorded_discount,
        campaign.pending_refund_share,
        campaign.redeemed_if_qualified as redeemed,
        {% for name in ['p0', 'p1', 'v0', 'v1'] %}
            coalesce(offer_truth.{{ name }}, shared_truth.{{ name }}) as true_{{ name }},
        {% endfor %}
        {{ profit_targeting.arm_weight('campaign.arm = predictions.arm') }} as given_sent_weight,
        {{ profit_targeting.arm_weight('campaign.is_control') }} as given_control_weight
    from predictions
    inner join campaign on predictions.unit_id = campaign.unit_id
    inner join customers on campaign.customer_key = customers.customer_key
    left join truth as offer_truth
        on
            predictions.unit_id = offer_truth.unit_id
            and lower(predictions.arm) = lower(offer_truth.arm)
    left join truth as shared_truth
        on predictions.unit_id = shared_truth.unit_id and shared_truth.arm is null
),

-- Shares of the whole campaign understate the chances of the only customers who had any.
rescaling as (
    select
        {% for side in ['sent', 'control'] %}
            case
                when bool_and(is_tried) then 1
                else count_if(is_measured) / sum(given_{{ side }}_weight) filter (where is_measured)
            end as {{ side }}_scale,
        {% endfor %}
        arm
    from observed
    group by arm
),

overall as (
    select
        min(arm) as first_offer,
        count(true_p0 + true_p1 + true_v0 + true_v1) = count(*) as is_truth_known,
        coalesce(
            sum(power(revenue, 2)) filter (where given_sent_weight + given_control_weight > 0)
            / nullif(sum(
                converted
                * (sign(given_sent_weight) * v1 * v1 + sign(given_control_weight) * v0 * v0)
            ), 0),
            1
        ) as basket_spread
    from observed
),

described as (
    select
        observed.*,
        {% for side in ['sent', 'control'] %}
            case
                when observed.is_measured and observed.given_{{ side }}_weight > 0
                    then observed.given_{{ side }}_weight * rescaling.{{ side }}_scale
                else 0
            end as {{ side }}_weight,
        {% endfor %}
        overall.*
    from observed
    inner join rescaling on observed.arm = rescaling.arm
    cross join overall
)

select
    unit_id,
    arm,
    fold,
    customer_key,
    customer_rows,
    p0,
    p1,
    v0,
    v1,
    tau,
    redemption,
    margin_rate,
    converted,
    revenue,
    excess_share,
    recorded_discount,
    pending_refund_share,
    redeemed,
    is_tried,
    is_measured,
    sent_weight,
    control_weight,
    given_control_weight,
    basket_spread,
    arm = first_offer as is_first_offer,
    {{ profit_targeting.doubly_robust('p0 * v0', 'given_control_weight', 'revenue') }}
        as baseline_revenue,
    {{ profit_targeting.doubly_robust_effect() }} as effect,
    (sent_weight - control_weight) * revenue as transformed_outcome,
    power(sent_weight, 2) * {{ profit_targeting.outcome_variance('p1', 'v1') }}
    + power(control_weight, 2)
    * {{ profit_targeting.outcome_variance('p0', 'v0') }} as effect_noise,
    case when is_truth_known then true_p1 end as true_p1,
    case when is_truth_known then true_v1 end as true_v1,
    case when is_truth_known then true_p0 * true_v0 end as true_baseline_revenue,
    case when is_truth_known then true_p1 * true_v1 - true_p0 * true_v0 end as true_tau
from described
