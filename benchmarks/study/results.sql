{# Each row of the paper's four tables, beside ours. Like the paper's, profits are per fold. #}

with effects as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_effects') }}
),

predictions as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_predictions') }}
),

comparison as (
    select * from {{ ref('profit_targeting', 'targeting__policy_comparison') }}
),

quality as (
    select * from {{ ref('profit_targeting', 'targeting__learner_quality') }}
),

campaign as (
    select
        count(distinct fold) as folds,
        avg(power(true_tau - transformed_outcome, 2)) as oracle_loss
    from effects
),

nobody as (
    select * from comparison
    where is_in_use and policy = 'nobody'
),

conversion_rates as (
    select
        judged.fold,
        avg(training.converted) as p1
    from (select distinct fold from effects) as judged
    inner join effects as training on judged.fold <> training.fold
    where training.sent_weight > 0
    group by judged.fold
),

conversion_models as (
    select
        replace(learner, 'hurdle_', '') as conversion_model,
        unit_id,
        p1
    from predictions
    where learner in ('hurdle_single', 'hurdle_two')
    union all
    select
        'mean' as conversion_model,
        effects.unit_id,
        conversion_rates.p1
    from effects
    inner join conversion_rates on effects.fold = conversion_rates.fold
),

effect_models as (
    select learner, unit_id, arm, tau, v1, redemption, margin_rate from predictions
    where learner = 'constant'
    union all
    select 'oracle' as learner, unit_id, arm, true_tau as tau, v1, redemption, margin_rate from effects
),

crossed as (
    select
        effect_models.*,
        conversion_models.conversion_model,
        conversion_models.p1
    from effect_models
    inner join conversion_models on effect_models.unit_id = conversion_models.unit_id
),

priced as (
    {{ profit_targeting.price_offers('crossed', ['learner', 'conversion_model', 'unit_id']) }}
),

cost_models as (
    select
        priced.learner,
        priced.conversion_model,
        avg(cast(priced.passes as int)) as fraction_targeted,
        sum(case when priced.passes then gains.ipw_gain else 0 end) as ipw_gain,
        sum(case when priced.passes then gains.true_gain else 0 end) as true_gain
    from priced
    inner join {{ ref('profit_targeting', 'int_targeting__backtest_gains') }} as gains
        on priced.unit_id = gains.unit_id
    group by priced.learner, priced.conversion_model
),

profits as (
    select
        'analytical' as policy,
        cost_models.*
    from cost_models
    union all
    select 'analytical_mean_cost', learner, null, fraction_targeted, ipw_gain, true_gain from cost_models
    where learner = 'oracle' and conversion_model = 'mean'
    union all
    select policy, learner, null, fraction_targeted, ipw_incremental_profit, true_incremental_profit
    from comparison
    union all
    select 'nobody', null, null, 0, 0, 0
)

select
    paper.result,
    paper.policy,
    paper.learner,
    paper.conversion_model,
    {% for name in ['profit', 'fraction_targeted', 'rmse', 'transformed_outcome_loss', 'auc', 'brier_score'] %}
        paper.{{ name }} as paper_{{ name }},
    {% endfor %}
    profits.fraction_targeted,
    (nobody.ipw_total_profit + profits.ipw_gain) / campaign.folds as profit,
    (nobody.true_total_profit + profits.true_gain) / campaign.folds as true_profit,
    case when paper.learner = 'oracle' then 0 else quality.rmse end as rmse,
    case
        when paper.learner = 'oracle' then campaign.oracle_loss else quality.transformed_outcome_loss
    end as transformed_outcome_loss,
    quality.auc,
    quality.brier_score
from (select *, row_number() over () as line from {{ ref('profit_targeting', 'seed_targeting__paper_figures') }}) as paper
left join profits
    on
        paper.policy = profits.policy
        and paper.learner is not distinct from profits.learner
        and paper.conversion_model is not distinct from profits.conversion_model
left join quality on quality.learner = coalesce(paper.learner, 'hurdle_' || paper.conversion_model)
cross join nobody
cross join campaign
order by paper.line
