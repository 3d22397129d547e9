{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

select
    predictions.learner,
    predictions.is_in_use,
    predictions.arm,
    predictions.p0,
    predictions.p1,
    predictions.tau,
    predictions.effect_share,
    effects.customer_key,
    effects.is_first_offer,
    effects.sent_weight,
    effects.control_weight,
    effects.converted,
    effects.effect,
    effects.effect_noise,
    effects.transformed_outcome,
    effects.true_tau
from {{ ref('profit_targeting', 'int_targeting__backtest_predictions') }} as predictions
inner join {{ ref('profit_targeting', 'int_targeting__backtest_effects') }} as effects
    on predictions.unit_id = effects.unit_id and predictions.arm = effects.arm
where effects.is_measured
