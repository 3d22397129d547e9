{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set amounts = ['contacts', 'expected_profit', 'cost', 'gain', 'noise', 'true_gain'] %}
{% set share = profit_targeting.share_at_or_above('passes desc, expected_profit', ['learner']) %}

with offers as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_offers') }}
),

gains as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_gains') }}
),

campaign_rows as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_effects') }}
    where is_first_offer
),

learners as (
    select distinct
        learner,
        is_in_use
    from {{ ref('profit_targeting', 'int_targeting__backtest_predictions') }}
),

campaign as (
    {{ profit_targeting.campaign_size('campaign_rows') }}
),

best as (
    {{ profit_targeting.best_offers('offers', ['learner', 'unit_id']) }}
),

-- The rule's own choices come first, so that its backtest lies on the curve.
ranked as (
    select
        *,
        {{ profit_targeting.step_of(share, 100) }} as step
    from best
),

by_customer as (
    select
        ranked.learner,
        ranked.step,
        max(gains.customer_rows) as customer_rows,
        count(*) as contacts,
        sum(ranked.expected_profit) as expected_profit,
        sum(gains.cost) as cost,
        sum(gains.gain) as gain,
        sum(gains.gain_noise) as noise,
        sum(gains.true_gain) as true_gain,
        sum(sum(gains.gain))
            over (partition by ranked.learner, gains.customer_key order by ranked.step)
            as gain_so_far
    from ranked
    inner join gains on ranked.unit_id = gains.unit_id and ranked.arm = gains.arm
    group by ranked.learner, gains.customer_key, ranked.step
),

steps as (
    select
        learner,
        step,
        {% for amount in amounts %}
            sum({{ amount }}) as {{ amount }},
        {% endfor %}
        sum(power(gain_so_far, 2) - power(gain_so_far - gain, 2)) as squares,
        sum(gain * customer_rows) as products
    from by_customer
    group by learner, step
),

step_ends as (
    select
        learner,
        step
    from steps
    union distinct
    select
        learner,
        0 as step
    from learners
),

points as (
    select
        {% for amount in amounts + ['squares', 'products'] %}
            sum(steps.{{ amount }} * cast(steps.step <= step_ends.step as int)) as {{ amount }},
        {% endfor %}
        step_ends.learner
    from step_ends
    inner join steps on step_ends.learner = steps.learner
    group by step_ends.learner, step_ends.step
),

with_errors as (
    select
        points.*,
        learners.is_in_use,
        cast(points.contacts as double) / campaign.row_count as fraction_targeted,
        {{ profit_targeting.standard_error(
            'gain', 'squares', 'products', 'row_count', 'squared_rows', 'customers', 'noise'
        ) }} as gain_error
    from points
    inner join learners on points.learner = learners.learner
    cross join campaign
)

select
    learner,
    is_in_use,
    cast(contacts as bigint) as contacts,
    fraction_targeted,
    cost,
    expected_profit,
    gain as incremental_profit,
    {{ profit_targeting.interval_95('gain', 'gain_error') }},
    true_gain as true_incremental_profit
from with_errors
