{{ config(enabled=profit_targeting.is_active()) }}

{% set enough_buyers = profit_targeting.setting('cold_start_buyers') %}

with model as (
    select * from {{ ref('profit_targeting', 'int_targeting__model') }}
),

request as (
    select * from {{ ref('profit_targeting', 'int_targeting__fit_request') }}
),

last_fit as (
    select registry.*
    from {{ ref('profit_targeting', 'targeting__model_registry') }} as registry
    inner join {{ ref('profit_targeting', 'int_targeting__fit') }} as fit
        on registry.model_version = fit.model_version and fit.role = 'tried'
),

arms as (
    select
        arms.*,
        diagnostics.predicted_buyers,
        diagnostics.arm is not null as is_modelled,
        diagnostics.calibration_error > 0.1 as is_miscalibrated,
        diagnostics.effective_share < 0.15 or diagnostics.certain_share > 0.2 as has_poor_overlap,
        concat(chr(39), arms.arm, chr(39)) as named
    from {{ ref('profit_targeting', 'int_targeting__arms') }} as arms
    left join {{ ref('profit_targeting', 'int_targeting__arm_diagnostics') }} as diagnostics
        on arms.arm = diagnostics.arm
),

arm_findings as (
    select
        case
            when is_modelled then null
            when is_learnable then concat(named, ' has enough data')
            else concat(
                named, ' needs ', greatest(buyers_needed - buyers, 0), ' more buyers and ',
                greatest(rows_needed - row_count, 0), ' more rows'
            )
        end as shortfall,
        case
            when is_modelled and buyers < {{ enough_buyers }} then concat(named, ' has ', buyers)
        end as few_buyers,
        case when has_poor_overlap then named end as poor_overlap,
        case
            when is_miscalibrated then concat(
                named, ' (', buyers, ' buyers, ', cast(predicted_buyers as bigint), ' predicted)'
            )
        end as miscalibrated
    from arms
),

findings as (
    select
        {{ profit_targeting.joined('shortfall', '; ') }} as shortfalls,
        {{ profit_targeting.joined('few_buyers', ', ') }} as few_buyers,
        {{ profit_targeting.joined('poor_overlap', ', ') }} as poor_overlap,
        {{ profit_targeting.joined('miscalibrated', ', ') }} as miscalibrated
    from arm_findings
),

facts as (
    select
        findings.*,
        model.model_version,
        model.fault,
        last_fit.model_version as last_version,
        last_fit.fault as last_fault,
        last_fit.status = 'rejected' and last_fit.model_version <> model.model_version as was_kept,
        model.data_fingerprint = request.data_fingerprint
        and model.source_key = last_fit.source_key
        and model.outcome_fingerprint <> request.outcome_fingerprint as has_other_terms
    from findings
    left join request on true
    left join model on true
    left join last_fit on true
)

select * from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}

union all

select {{ profit_targeting.health_check(
    'cold_start',
    'model_version is null',
    "concat('There is no model yet, so the list is random. Keep sending it: the control and one offer ',
        'must have enough data. ', coalesce(shortfalls, 'None is known'), '.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'offers_left_out',
    'model_version is not null and shortfalls is not null',
    "concat('The model in use has not learned these offers, so the rule never picks them: ', shortfalls,
        '. Test them on more customers. One with enough data joins at the next fit, unless a version is pinned.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'few_buyers',
    'few_buyers is not null',
    "concat('Effects are very uncertain with fewer than " ~ enough_buyers ~ " buyers in an arm: ', few_buyers,
        '. Go by the interval of the backtest, and test on more customers.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'poor_overlap',
    'poor_overlap is not null',
    "concat('Some kinds of customer almost never or almost always got ', poor_overlap,
        ', so their effects rest on few rows. Randomise more of them, with targeting_explore_rate ',
        'and targeting_holdout_rate.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'miscalibration',
    'miscalibrated is not null',
    "concat('Predicted conversion is off, overall or for likely and unlikely buyers, in ', miscalibrated,
        '. Expected costs will be off too. Set targeting_force_refit, or try another targeting_learner.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'fit_rejected',
    'was_kept',
    "concat('The new model ', last_version, ' was rejected because ', last_fault, '. ', model_version,
        ' stays in use. Check what changed in the campaign or the learner settings, or pin the new ',
        'model with targeting_model_version.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'model_fault',
    'fault is not null',
    "concat('The model in use, ', model_version, ', is doubtful: ', fault,
        '. Check the features and the learner settings.')"
) }}
from facts

union all

select {{ profit_targeting.health_check(
    'terms_changed_since_fit',
    'has_other_terms',
    "concat('The offer terms now imply other gross values or qualifying baskets in the campaign than ',
        'the model learned from. State the terms that the campaign had in targeting_tested_offers, ',
        'or set targeting_force_refit if the earlier ones were wrong.')"
) }}
from facts
