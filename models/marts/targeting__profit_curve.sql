{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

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
        {{ profit_targeting.step_of(profit_targeting.share_at_or_above('passes desc, expected_profit', ['learner']), 100) }} as step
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
        sum(sum(gains.gain)) over (partition by ranked.learner, gains.customer_key order by ranked.step) as gain_so_far
    from ranked
    inner join gains on ranked.unit_id = gains.unit_id and ranked.arm = gains.arm
    group by ranked.learner, gains.customer_key, ranked.step
),

steps as (
    select
        learner,
        step,
        {% for amount in ['contacts', 'expected_profit', 'cost', 'gain', 'noise', 'true_gain'] %}
            sum({{ amount }}) as {{ amount }},
        {% endfor %}
        sum(power(gain_so_far, 2) - power(gain_so_far - gain, 2)) as squares,
        sum(gain * customer_rows) as products
    from by_customer
    group by learner, step
),

-- Step 0 is the origin, which no step precedes.
points as (
    select
        ends.learner,
        {% for amount in ['contacts', 'expected_profit', 'cost', 'gain', 'noise', 'squares', 'products'] %}
            sum(case when steps.step <= ends.step then steps.{{ amount }} else 0 end) as {{ amount }},
        {% endfor %}
        sum(steps.true_gain * case when steps.step <= ends.step then 1 else 0 end) as true_gain
    from (
        select learner, step from steps
        union distinct
        select learner, 0 as step from steps
    ) as ends
    inner join steps on ends.learner = steps.learner
    group by ends.learner, ends.step
),

with_errors as (
    select
        points.*,
        points.contacts / campaign.row_count as fraction_targeted,
        {{ profit_targeting.standard_error('gain', 'squares', 'products', 'row_count', 'squared_rows', 'customers', 'noise') }} as gain_error
    from points
    cross join campaign
)

select
    learners.learner,
    learners.is_in_use,
    cast(contacts as bigint) as contacts,
    cast(fraction_targeted as double) as fraction_targeted,
    cost,
    expected_profit,
    gain as incremental_profit,
    {{ profit_targeting.interval_95('gain', 'gain_error') }},
    true_gain as true_incremental_profit
from with_errors
inner join learners on with_errors.learner = learners.learner
