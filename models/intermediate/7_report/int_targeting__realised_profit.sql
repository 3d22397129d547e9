{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

-- What the contacts brought, less what they would have brought anyway. The second part comes from
-- the controls, each weighted by the odds that it had of being contacted. Taking the logged
-- baseline off both sides lowers the noise and adds no bias.

with log as (
    select
        *,
        {{ profit_targeting.parse_tiers('tiers') }} as tier_list
    from {{ ref('profit_targeting', 'targeting__decision_log') }}
    where is_current and is_randomised
),

outcomes as (
    select * from {{ ref('profit_targeting', 'int_targeting__logged_outcomes') }}
),

-- A customer who was sent something other than the logged arm did not follow the draw.
matured as (
    select
        log.*,
        outcomes.converted,
        outcomes.discount,
        {{ profit_targeting.value_before_discount(
            'outcomes.converted', 'outcomes.value', 'outcomes.discount', 'log.is_contact'
        ) }} as revenue
    from log
    inner join outcomes on log.run_date = outcomes.run_date and log.unit_id = outcomes.unit_id
    where lower(outcomes.sent_arm) = lower(log.assigned_arm)
),

-- A recorded discount may be another promotion's, which the controls then show too.
valued as (
    select
        matured.*,
        matured.margin_rate * (matured.revenue - coalesce(matured.baseline_revenue, 0)) as surprise,
        case
            when not matured.is_contact then coalesce(matured.discount, 0)
            when matured.discount is not null then matured.contact_cost + matured.discount
            else {{ profit_targeting.realised_cost('converted', 'revenue') }}
        end as cost
    from matured
),

-- A null arm stands for all offers together.
day_offers as (
    select
        run_date,
        assigned_arm as arm
    from matured
    where is_contact
    group by run_date, assigned_arm
    union all
    select
        run_date,
        cast(null as string) as arm
    from matured
    group by run_date
),

weighted as (
    select
        valued.*,
        day_offers.arm,
        case
            when day_offers.arm is null then 1 - valued.control_probability
            else {{ profit_targeting.offer_probability('day_offers.arm') }}
        end / valued.control_probability as odds
    from valued
    inner join day_offers on valued.run_date = day_offers.run_date
    where not valued.is_contact or day_offers.arm is null or valued.assigned_arm = day_offers.arm
),

by_customer as (
    select
        run_date,
        arm,
        count(*) filter (where is_contact) as contacts,
        sum(case when is_contact then cost else -odds * cost end) as cost,
        sum(case when is_contact then surprise - cost else 0 end) as from_contacts,
        sum(case when is_contact then 0 else odds * (surprise - cost) end) as from_controls,
        sum(case when is_contact then sqrt(odds) * surprise else 0 end) as control_noise
    from weighted
    group by run_date, arm, coalesce(customer_id, unit_id)
)

-- A small holdout often has too few buyers to show its own noise, so the contacts' sets a floor.
select
    run_date,
    arm,
    cast(sum(contacts) as bigint) as measured_contacts,
    sum(cost) as realised_cost,
    sum(from_contacts - from_controls) as realised_profit,
    sum(power(from_contacts, 2))
    + greatest(sum(power(from_controls, 2)), sum(power(control_noise, 2))) as realised_variance
from by_customer
group by run_date, arm
