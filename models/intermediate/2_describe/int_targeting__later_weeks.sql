{{ config(enabled=profit_targeting.sees_later_weeks()) }}

{% set campaign = ref('profit_targeting', 'int_targeting__campaign') %}
{% set window_days = profit_targeting.setting('attribution_days') %}
{% set later_weeks = 8 %}

-- Week 0 is the window. A send is one offer on one local day, with the controls of that day.

with arms as (
    select
        arm,
        arm_key,
        is_control,
        max(case when is_control then arm_key end) over () as control_key
    from {{ ref('profit_targeting', 'int_targeting__arms') }}
),

contacts as (
    {{ profit_targeting.sent_offers() }}
),

compared as (
    select
        offers.arm_key as offer,
        campaign.unit_id,
        campaign.customer_id,
        campaign.is_control,
        campaign.decided_at as known_at,
        {{ profit_targeting.day_number(profit_targeting.local_time('campaign.decided_at')) }}
            as day,
        1 / campaign.propensity as weight
    from {{ campaign }} as campaign
    inner join arms as offers on campaign.is_control or campaign.arm = offers.arm
    where
        not offers.is_control and campaign.decided_at is not null and campaign.propensity < 1
        and {{ profit_targeting.had_chance_of('offers.arm_key', campaign) }}
        and {{ profit_targeting.had_chance_of('offers.control_key', campaign) }}
),

-- Summed over a send, `contrast` times anything is the offer's mean less the controls'.
contrasts as (
    select
        offer,
        unit_id,
        customer_id,
        day,
        known_at,
        case when is_control then -weight else weight end
        / sum(weight) over (partition by offer, day, is_control) as contrast
    from compared
),

sends as (
    select
        offer,
        day,
        count(*) as decisions,
        1 / sum(power(contrast, 2)) as information,
        min(known_at) as first_at,
        max(known_at) as last_at
    from contrasts
    group by offer, day
    having min(contrast) < 0 and max(contrast) > 0
),

send_weeks as (
    select
        *,
        {{ profit_targeting.each_number(0, later_weeks) }} as week
    from sends
),

spans as (
    select
        *,
        case
            when week = 0 then first_at
            else first_at + ({{ window_days }} + 7 * (week - 1)) * interval '1' day
        end as starts_at,
        last_at + ({{ window_days }} + 7 * week) * interval '1' day as ends_at
    from send_weeks
),

-- A prepared campaign may be older than the orders.
observed_weeks as (
    select
        spans.*,
        min(spans.week) over (partition by spans.offer, spans.day) = 0 as has_window
    from spans
    cross join {{ ref('profit_targeting', 'int_targeting__data_span') }} as data_span
    where
        spans.ends_at <= data_span.observed_until
        and {{ profit_targeting.local_date("spans.starts_at + interval '1' day") }}
        >= data_span.first_order_day
        and not {{ profit_targeting.touches_missing_days('spans.starts_at', 'spans.ends_at') }}
),

follow_ups as (
    select
        *,
        '' as source_session_id,
        known_at + interval '{{ window_days + 7 * later_weeks }}' day as window_end
    from contrasts
),

orders as (
    select
        *,
        cast(greatest(floor((days_in - {{ window_days }}) / 7) + 1, 0) as int) as week
    from (
        {{ profit_targeting.window_orders(
            'follow_ups', ['offer', 'unit_id', 'customer_id', 'day', 'contrast']
        ) }}
    ) as followed
),

revenues as (
    select
        offer,
        customer_id,
        day,
        week,
        contrast,
        sum(
            value - excess
            {{ '+ coalesce(discount, 0)' if profit_targeting.setting('value_is_net') }}
        ) as revenue
    from orders
    group by offer, unit_id, customer_id, day, week, contrast
),

-- `part` is a send's part in that week's effect. `noise` is the variance of its own effect.
effects as (
    select
        weeks.offer,
        weeks.day,
        weeks.week,
        weeks.information,
        weeks.information / sum(weeks.information) over (partition by weeks.offer, weeks.week)
            as part,
        coalesce(sum(revenues.contrast * revenues.revenue), 0) as effect,
        coalesce(sum(revenues.revenue) / weeks.decisions, 0) as mean_revenue,
        coalesce(
            sum(power(revenues.revenue, 2)) / weeks.decisions
            - power(sum(revenues.revenue) / weeks.decisions, 2),
            0
        ) / weeks.information as noise
    from observed_weeks as weeks
    left join revenues
        on weeks.offer = revenues.offer and weeks.day = revenues.day and weeks.week = revenues.week
    where weeks.has_window
    group by weeks.offer, weeks.day, weeks.week, weeks.information, weeks.decisions
),

send_gains as (
    select * from effects
    where week = 0
),

offer_gains as (
    select
        offer,
        sum(part * effect) as effect,
        sum(power(part, 2) * noise) as noise
    from send_gains
    group by offer
),

-- A horizon is the first so many weeks after the window.
horizons as (
    select distinct
        offer,
        week
    from effects
),

horizon_effects as (
    select
        effects.*,
        horizons.week as horizon
    from effects
    inner join horizons
        on effects.offer = horizons.offer and effects.week between 1 and horizons.week
),

totals as (
    select
        later.offer,
        later.horizon,
        sum(later.part * later.effect) as effect,
        sum(power(later.part, 2) * later.noise) as least_variance,
        sum(later.part * send_gains.effect) / sum(later.part) as gain
    from horizon_effects as later
    inner join send_gains on later.offer = send_gains.offer and later.day = send_gains.day
    group by later.offer, later.horizon
),

horizon_means as (
    select
        offer,
        day,
        horizon,
        sum(part * mean_revenue) as mean_revenue
    from horizon_effects
    group by offer, day, horizon
),

deviations as (
    select
        revenues.offer,
        revenues.customer_id,
        later.horizon,
        revenues.contrast * later.part * revenues.revenue as deviation
    from revenues
    inner join horizon_effects as later
        on revenues.offer = later.offer and revenues.day = later.day and revenues.week = later.week
    union all
    select
        contrasts.offer,
        contrasts.customer_id,
        horizon_means.horizon,
        -contrasts.contrast * horizon_means.mean_revenue as deviation
    from contrasts
    inner join horizon_means
        on contrasts.offer = horizon_means.offer and contrasts.day = horizon_means.day
),

customers as (
    select
        offer,
        horizon,
        sum(deviation) as deviation
    from deviations
    group by offer, horizon, customer_id
),

variances as (
    select
        offer,
        horizon,
        sum(power(deviation, 2)) as variance
    from customers
    group by offer, horizon
),

-- How many more later contacts a customer with the offer got than a control. Nobody is dropped
-- for having got one, since the arm or the outcome may have caused it.
extra_contacts as (
    select
        contrasts.offer,
        contrasts.day,
        contacts.arm_key,
        contacts.day - contrasts.day as days_later,
        sum(contrasts.contrast) as contacts
    from contrasts
    inner join contacts
        on
            contrasts.customer_id = contacts.customer_id
            and contacts.day - contrasts.day between 1 and {{ window_days + 7 * later_weeks }}
    group by contrasts.offer, contrasts.day, contacts.arm_key, contacts.day
),

-- A contact is worth what its own send gained, or else its offer, or else the offer followed here.
valued_contacts as (
    select
        extra.*,
        coalesce(send_gains.effect, same_offer.effect, this_offer.effect) as gain,
        coalesce(send_gains.noise, same_offer.noise, this_offer.noise) as noise,
        coalesce(same_offer.offer, extra.offer) as measured_offer,
        send_gains.day as measured_day
    from extra_contacts as extra
    inner join offer_gains as this_offer on extra.offer = this_offer.offer
    left join offer_gains as same_offer on extra.arm_key = same_offer.offer
    left join send_gains
        on
            extra.arm_key = send_gains.offer
            and extra.day + extra.days_later = send_gains.day
            and send_gains.information >= 50
),

-- The days of each later week that lie in a contact's window, and that lie after it.
contact_weeks as (
    select
        valued.*,
        later.horizon,
        later.part,
        greatest(
            least(valued.days_later, 7 * later.week)
            - greatest(valued.days_later - {{ window_days }}, 7 * (later.week - 1)),
            0
        ) as days_inside,
        least(greatest(7 * later.week - valued.days_later, 0), 7) as days_after
    from valued_contacts as valued
    inner join horizon_effects as later on valued.offer = later.offer and valued.day = later.day
),

reaches as (
    select
        offer,
        horizon,
        days_later,
        measured_offer,
        measured_day,
        gain,
        noise,
        sum(days_inside) = {{ window_days }} as is_whole,
        coalesce(sum(contacts * part * days_inside) / nullif(sum(days_inside), 0), 0) as contacts,
        sum(contacts * part * days_after) / (7 * horizon) as contacts_giving_back
    from contact_weeks
    group by offer, horizon, day, arm_key, days_later, measured_offer, measured_day, gain, noise
),

-- Where only part of a contact's window is seen, its gain may lie in either part. It counts in full
-- if that speaks against a warning, and otherwise not at all.
counted as (
    select
        *,
        case
            when
                is_whole
                or sum(contacts * gain) over (partition by offer, horizon, days_later, is_whole) < 0
                then contacts
            else 0
        end as counted_contacts
    from reaches
),

by_measurement as (
    select
        offer,
        horizon,
        sum(counted_contacts * gain) as effect,
        power(sum(counted_contacts), 2) * max(noise) as variance,
        sum(contacts_giving_back * gain) as gain_giving_back
    from counted
    group by offer, horizon, measured_offer, measured_day
),

contact_effects as (
    select
        offer,
        horizon,
        sum(effect) as effect,
        sum(variance) as variance,
        sum(gain_giving_back) as gain_giving_back
    from by_measurement
    group by offer, horizon
),

-- Later contacts are taken to give back the same share of their gain, evenly over the horizon.
adjusted as (
    select
        totals.offer,
        totals.horizon,
        totals.gain,
        coalesce(contact_effects.effect, 0) - totals.effect as taken_back,
        greatest(variances.variance, totals.least_variance) as own_variance,
        coalesce(contact_effects.variance, 0) as contact_variance,
        greatest(
            totals.gain + coalesce(contact_effects.gain_giving_back, 0),
            totals.gain / totals.horizon
        ) as gain_at_stake
    from totals
    inner join variances on totals.offer = variances.offer and totals.horizon = variances.horizon
    left join contact_effects
        on totals.offer = contact_effects.offer and totals.horizon = contact_effects.horizon
)

-- The two estimates share customers, so their errors are given a correlation of a half.
select
    arms.arm,
    adjusted.horizon as weeks,
    adjusted.gain,
    adjusted.gain_at_stake,
    adjusted.taken_back,
    sqrt(
        adjusted.own_variance + adjusted.contact_variance
        + sqrt(greatest(adjusted.own_variance * adjusted.contact_variance, 0))
    ) as standard_error
from adjusted
inner join arms on adjusted.offer = arms.arm_key
