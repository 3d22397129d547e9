{{ config(enabled=profit_targeting.is_active()) }}
{{ profit_targeting.history_config() }}
{{ profit_targeting.guard_history() }}

with fit as (
    select fitted.* from {{ ref('profit_targeting', 'int_targeting__fit') }} as fitted
    {% if is_incremental() %}
        where fitted.model_version not in (select stored.model_version from {{ this }} as stored)
    {% endif %}
),

request as (
    select * from {{ ref('profit_targeting', 'int_targeting__fit_request') }}
)

select
    fit.model_version,
    fit.learner,
    fit.run_date,
    fit.fit_number,
    fit.fit_reason,
    fit.status,
    fit.fault,
    fit.parameters,
    fit.tuning,
    fit.features,
    fit.arms,
    request.training_start,
    request.training_end,
    fit.training_rows,
    fit.training_buyers,
    fit.conversion_auc,
    fit.conversion_brier,
    fit.transformed_outcome_loss,
    fit.library_versions,
    fit.source_key,
    fit.setup_key,
    fit.data_fingerprint,
    request.outcome_fingerprint,
    fit.model,
    fit.fold_models,
    fit.basket_quantiles,
    fit.feature_importance,
    fit.blend_weights,
    {{ profit_targeting.is_demo() | lower }} as is_demo,
    fit.format_version,
    request.discount_ratios
from fit
cross join request
where fit.role = 'new'
