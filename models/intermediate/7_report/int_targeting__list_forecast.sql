{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

-- The list has parts: each offer as the rule sends it, and as it is sent at random. A part is
-- valued by its counterpart in the campaign: the rows that the same rule and caps choose there,
-- or all rows. A null arm stands for the whole list.

{% set fewest_rows_an_arm = 20 %}
{% set most_unmeasured_share = 0.1 %}
{% set caps = {} %}
{% for cap in ['budget', 'max_contacts'] if profit_targeting.setting(cap) is not none %}
    {% do caps.update({cap: '(select ' ~ cap ~ ' from scaled_caps)'}) %}
{% endfor %}

with gains as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_gains') }}
),

list_parts as (
    select
        arm,
        source = 'rule' as by_rule,
        count(*) as contacts,
        sum(expected_cost) as expected_cost,
        sum(cost_variance) as cost_variance
    from {{ ref('profit_targeting', 'int_targeting__draws') }}
    where arm is not null
    group by arm, source = 'rule'
),

{% if caps %}
    campaign as (
        select count(*) / greatest(count(distinct arm), 1) as row_count from gains
    ),

    scaled_caps as (
        select
            room.rule_budget * (campaign.row_count / greatest(room.eligible_units, 1)) as budget,
            round(room.rule_max_contacts * campaign.row_count / greatest(room.eligible_units, 1))
                as max_contacts
        from {{ ref('profit_targeting', 'int_targeting__exploration') }} as room
        cross join campaign
    ),
{% endif %}

allocated as (
    {{ profit_targeting.allocate('gains', **caps) }}
),

counterparts as (
    select
        gains.*,
        true as by_rule
    from gains
    inner join allocated on gains.unit_id = allocated.unit_id and gains.arm = allocated.arm
    union all
    select
        gains.*,
        false as by_rule
    from gains
    inner join list_parts on gains.arm = list_parts.arm and not list_parts.by_rule
),

measurements as (
    select
        arm,
        by_rule,
        count(*) as row_count,
        avg(gain) as mean_gain,
        sum(expected_cost) as expected_cost,
        greatest(coalesce(sum(cost) / nullif(sum(expected_cost), 0), 1), 0) as cost_ratio
    from counterparts
    group by arm, by_rule
    having least(count_if(was_sent), count_if(was_control)) >= {{ fewest_rows_an_arm }}
),

parts as (
    select
        list_parts.*,
        measurements.mean_gain,
        measurements.mean_gain is not null as is_measured,
        coalesce(measurements.cost_ratio, 1) as cost_ratio,
        list_parts.contacts / measurements.row_count as gain_scale,
        coalesce(list_parts.expected_cost / nullif(measurements.expected_cost, 0), 0) as cost_scale
    from list_parts
    left join measurements
        on list_parts.arm = measurements.arm and list_parts.by_rule = measurements.by_rule
),

surprises as (
    select
        parts.arm,
        counterparts.customer_key,
        parts.gain_scale * (counterparts.gain - parts.mean_gain) as gain_surprise,
        power(parts.gain_scale, 2) * counterparts.gain_noise as gain_noise,
        parts.cost_scale * (counterparts.cost - parts.cost_ratio * counterparts.expected_cost)
            as cost_surprise,
        power(parts.cost_scale, 2) * counterparts.cost_noise as cost_noise
    from counterparts
    inner join parts on counterparts.arm = parts.arm and counterparts.by_rule = parts.by_rule
    where parts.is_measured
),

by_customer as (
    select
        arm,
        count(*) as customer_rows,
        sum(gain_surprise) as gain_surprise,
        sum(gain_noise) as gain_noise,
        sum(cost_surprise) as cost_surprise,
        sum(cost_noise) as cost_noise
    from surprises
    group by customer_key, rollup(arm)
),

errors as (
    select
        arm,
        {{ profit_targeting.clustered_error('gain_surprise', 'gain_noise') }} as profit_error,
        {{ profit_targeting.clustered_error('cost_surprise', 'cost_noise') }} as model_error
    from by_customer
    group by arm
),

sums as (
    select
        arm,
        sum(contacts) as contacts,
        sum(case when is_measured then 0 else contacts end) as unmeasured_contacts,
        sum(contacts * mean_gain) as profit,
        sum(expected_cost) as expected_cost,
        sum(case when is_measured or cost_variance = 0 then 0 else expected_cost end)
            as unmeasured_cost,
        sum(expected_cost * cost_ratio) as spend,
        sum(cost_variance * cost_ratio) as buying_variance
    from parts
    group by rollup(arm)
    having count(*) > 0
),

totals as (
    select * from sums
    union all
    select
        cast(null as string) as arm,
        {% for amount in [
            'contacts', 'unmeasured_contacts', 'profit', 'expected_cost', 'unmeasured_cost',
            'spend'
        ] %}
            0 as {{ amount }},
        {% endfor %}
        0 as buying_variance
    where not exists (select 1 from list_parts)
),

forecasts as (
    select
        totals.arm,
        totals.expected_cost,
        totals.spend,
        case
            when totals.unmeasured_contacts <= {{ most_unmeasured_share }} * totals.contacts
                then totals.profit
        end as profit,
        coalesce(errors.profit_error, 0) as profit_error,
        totals.unmeasured_cost <= {{ most_unmeasured_share }} * totals.expected_cost as has_range,
        1.644854e0 * sqrt(totals.buying_variance + power(coalesce(errors.model_error, 0), 2))
            as spend_margin
    from totals
    left join errors on totals.arm is not distinct from errors.arm
)

-- The range is centred on the measured cost, and stretched where needed to hold the model's own.
select
    arm,
    profit as backtest_profit,
    {{ profit_targeting.interval_95('profit', 'profit_error', 'backtest_profit_') }},
    case when has_range then greatest(least(spend - spend_margin, expected_cost), 0) end
        as spend_lower,
    case when has_range then greatest(spend + spend_margin, expected_cost) end as spend_upper
from forecasts
