{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set policies = ['nobody'] + profit_targeting.compared_policies() %}
{% set amounts = ['cost', 'gain', 'ipw_gain', 'true_gain'] %}

with campaign_rows as (
    select
        effects.*,
        coalesce(effects.margin_rate, settings.margin_rate) as margin
    from {{ ref('profit_targeting', 'int_targeting__backtest_effects') }} as effects
    cross join {{ ref('profit_targeting', 'int_targeting__settings') }} as settings
    where effects.is_first_offer
),

choices as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_choices') }}
),

gains as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_gains') }}
),

learners as (
    select distinct
        learner,
        is_in_use
    from {{ ref('profit_targeting', 'int_targeting__backtest_predictions') }}
),

policies as (
    {% for policy in policies %}
        select '{{ policy }}' as policy
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

campaign as (
    {{ profit_targeting.campaign_size('campaign_rows') }}
),

baselines as (
    select
        sum(margin * baseline_revenue) as baseline,
        sum(margin * given_control_weight * revenue) as ipw_baseline,
        sum(margin * true_baseline_revenue) as true_baseline
    from campaign_rows
),

by_customer as (
    select
        choices.learner,
        choices.policy,
        gains.customer_key,
        max(gains.customer_rows) as customer_rows,
        sum(choices.share) as contacts,
        sum(case when gains.is_measured then 0 else choices.share end) as unmeasured,
        {% for amount in amounts %}
            sum(choices.share * gains.{{ amount }}) as {{ amount }},
        {% endfor %}
        sum(power(choices.share, 2) * gains.gain_noise) as noise
    from choices
    inner join gains on choices.unit_id = gains.unit_id and choices.arm = gains.arm
    group by choices.learner, choices.policy, gains.customer_key
),

estimates as (
    select
        by_customer.learner,
        by_customer.policy,
        {% for amount in amounts + ['contacts', 'unmeasured'] %}
            sum(by_customer.{{ amount }}) as {{ amount }},
        {% endfor %}
        {{ profit_targeting.clustered_error('gain', 'noise', 'campaign') }} as gain_error,
        {{ profit_targeting.clustered_error('ipw_gain', 'noise', 'campaign') }} as ipw_gain_error
    from by_customer
    cross join campaign
    group by by_customer.learner, by_customer.policy
),

rule_by_customer as (
    select
        by_customer.learner,
        policies.policy,
        by_customer.customer_key,
        by_customer.customer_rows,
        by_customer.gain,
        by_customer.noise
    from by_customer
    cross join policies
    where by_customer.policy = 'analytical'
),

-- Where two policies treat a customer alike, that customer's luck cancels.
paired as (
    select
        coalesce(other.learner, own.learner) as learner,
        coalesce(other.policy, own.policy) as policy,
        coalesce(other.customer_rows, own.customer_rows) as customer_rows,
        coalesce(other.gain, 0) - coalesce(own.gain, 0) as difference,
        abs(coalesce(other.noise, 0) - coalesce(own.noise, 0)) as noise
    from by_customer as other
    full outer join rule_by_customer as own
        on
            other.learner = own.learner
            and other.policy = own.policy
            and other.customer_key = own.customer_key
),

differences as (
    select
        paired.learner,
        paired.policy,
        sum(paired.difference) as difference,
        {{ profit_targeting.clustered_error('difference', 'noise', 'campaign') }}
            as difference_error
    from paired
    cross join campaign
    where paired.policy <> 'analytical'
    group by paired.learner, paired.policy
),

-- A policy that targets nobody has no rows so far, and earns exactly 0.
every_policy as (
    select
        learners.learner,
        learners.is_in_use,
        policies.policy,
        campaign.row_count,
        baselines.*,
        {% for amount in amounts + ['contacts', 'unmeasured', 'gain_error', 'ipw_gain_error'] %}
            coalesce(estimates.{{ amount }}, 0) as {{ amount }},
        {% endfor %}
        coalesce(differences.difference, 0) as difference,
        coalesce(differences.difference_error, 0) as difference_error
    from learners
    cross join policies
    cross join campaign
    cross join baselines
    left join estimates
        on learners.learner = estimates.learner and policies.policy = estimates.policy
    left join differences
        on learners.learner = differences.learner and policies.policy = differences.policy
),

-- No weight can stand in for rows that had no chance of the offer.
weighable as (
    select
        *,
        case when unmeasured = 0 then ipw_gain end as ipw_profit
    from every_policy
)

select
    learner,
    is_in_use,
    policy,
    cast(round(contacts) as bigint) as contacts,
    contacts / row_count as fraction_targeted,
    cost,
    baseline + gain as total_profit,
    gain as incremental_profit,
    {{ profit_targeting.interval_95('gain', 'gain_error') }},
    ipw_baseline + ipw_profit as ipw_total_profit,
    ipw_profit as ipw_incremental_profit,
    {{ profit_targeting.interval_95('ipw_profit', 'ipw_gain_error', 'ipw_') }},
    difference as difference_from_analytical,
    {{ profit_targeting.interval_95('difference', 'difference_error', 'difference_') }},
    true_baseline + true_gain as true_total_profit,
    case when true_baseline is not null then true_gain end as true_incremental_profit,
    cast(round(unmeasured) as bigint) as unmeasured_contacts
from weighable
where policy <> 'oracle' or true_baseline is not null
