{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set carried = [
    'unit_id', 'arm', 'fold', 'customer_key', 'customer_rows', 'p0', 'p1', 'v0', 'v1', 'redemption',
    'margin_rate', 'converted', 'revenue', 'redeemed', 'sent_weight', 'control_weight',
    'basket_spread', 'effect'
] %}

with effects as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_effects') }}
),

settings as (
    select * from {{ ref('profit_targeting', 'int_targeting__settings') }}
),

offers as (
    select * from {{ ref('profit_targeting', 'int_targeting__offers') }}
),

truth as (
    select
        unit_id,
        arm,
        true_p1 as p1,
        true_v1 as v1,
        true_tau as tau,
        redemption,
        margin_rate
    from effects
    where true_tau is not null
),

priced_truth as (
    {{ profit_targeting.price_offers('truth', ['unit_id', 'arm']) }}
),

priced as (
    {{ profit_targeting.price_offers('effects', carried) }}
),

costed as (
    select
        priced.*,
        coalesce(priced.margin_rate, settings.margin_rate) as margin,
        coalesce((priced.expected_cost - offers.contact_cost) / nullif(priced.p1, 0), 0)
            as discount_per_buyer,
        {{ profit_targeting.realised_cost(
            'priced.converted', 'priced.revenue', 'coalesce(priced.redeemed, priced.redemption)'
        ) }} as paid,
        priced_truth.expected_profit as true_gain,
        priced_truth.passes as truly_passes
    from priced
    inner join offers on priced.arm = offers.arm
    cross join settings
    left join priced_truth
        on priced.unit_id = priced_truth.unit_id and priced.arm = priced_truth.arm
),

measured as (
    select
        *,
        {{ profit_targeting.doubly_robust('expected_cost', 'sent_weight', 'paid') }} as cost
    from costed
)

select
    unit_id,
    arm,
    fold,
    customer_key,
    customer_rows,
    sent_weight > 0 as was_sent,
    control_weight > 0 as was_control,
    expected_cost,
    expected_profit,
    passes,
    cost,
    margin * effect - cost as gain,
    sent_weight * (margin * revenue - paid) - control_weight * margin * revenue as ipw_gain,
    power(sent_weight, 2)
    * {{ profit_targeting.outcome_variance('p1', 'margin * v1 - discount_per_buyer') }}
    + power(control_weight, 2)
    * {{ profit_targeting.outcome_variance('p0', 'margin * v0') }} as gain_noise,
    power(sent_weight, 2) * cost_variance as cost_noise,
    true_gain,
    truly_passes
from measured
