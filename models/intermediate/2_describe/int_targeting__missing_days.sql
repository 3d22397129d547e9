{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

{% set outcome_feed = profit_targeting.outcome_feed() %}

-- Silences are found by the hour, since a feed's daily files may be cut in any time zone.

with records as (
    {% if outcome_feed == 'orders' %}
        select
            'orders' as feed,
            customer_id,
            ordered_at as happened_at
        from {{ ref('profit_targeting', 'stg_targeting__orders') }}
        where kind = 'order'
        {{ 'union all' if profit_targeting.has_events() }}
    {% endif %}
    {% if profit_targeting.has_events() %}
        select
            'events' as feed,
            visitor_id as customer_id,
            first_at as happened_at
        from {{ ref('profit_targeting', 'int_targeting__session_slices') }}
        where last_at < {{ profit_targeting.cut_off() }}
    {% endif %}
),

decisions as (
    select decided_at from {{ ref('profit_targeting', 'int_targeting__logged_decisions') }}
    {% if profit_targeting.decides_from_events() %}
        union all
        select assigned_at as decided_at
        from {{ ref('profit_targeting', 'stg_targeting__assignments') }}
    {% endif %}
),

earliest as (
    select {{ profit_targeting.local_hour('min(decided_at)') }} as hour from decisions
),

closed as (
    {{ profit_targeting.closed_days() }}
),

-- A customer's records of one hour are one visit, since they do not come independently.
utc_hours as (
    select
        feed,
        {{ profit_targeting.local_hour('min(happened_at)') }} as hour,
        count(distinct customer_id) as visits
    from records
    group by feed, date_trunc('hour', happened_at)
),

-- The outcomes are due from the first decision on, however late their feed starts.
spans as (
    select
        utc_hours.feed,
        min(utc_hours.hour) as first_hour,
        max(utc_hours.hour) as last_hour,
        count(*) as busy_hours,
        min(least(
            utc_hours.hour, case when utc_hours.feed = '{{ outcome_feed }}' then earliest.hour end
        )) as due_from
    from utc_hours
    cross join earliest
    group by utc_hours.feed
),

clock as (
    select
        *,
        {{ profit_targeting.each_number(
            'due_from', profit_targeting.local_hour(profit_targeting.cut_off()) ~ ' - 1'
        ) }} as hour
    from spans
),

hours as (
    select
        clock.feed,
        clock.hour,
        cast(floor(clock.hour / 24) as int) as day,
        clock.hour between clock.first_hour and clock.last_hour as is_in_feed,
        coalesce(sum(utc_hours.visits), 0) as visits
    from clock
    left join utc_hours on clock.feed = utc_hours.feed and clock.hour = utc_hours.hour
    group by clock.feed, clock.hour, clock.first_hour, clock.last_hour
),

-- A mean of roots, which neither a great sale nor nearly empty days move much.
daily_levels as (
    select
        feed,
        day,
        sum(visits) as visits,
        bool_or(is_in_feed) as is_in_feed,
        power(avg(sqrt(nullif(sum(visits), 0))) over (
            partition by feed order by day rows between 14 preceding and 14 following
        ), 2) as usual_visits
    from hours
    group by feed, day
),

-- A lost day may keep a few stragglers from the files beside it.
daily_silence as (
    select
        daily_levels.*,
        closed.day is not null as is_named_closed,
        daily_levels.visits <= 0.02 * coalesce(daily_levels.usual_visits, 0) as is_silent
    from daily_levels
    left join closed on daily_levels.day = closed.day
),

-- A weekday is a closing day while it is silent far more often than the days around it.
days as (
    select
        *,
        least(1, 3 * usual_visits / greatest(visits, 1)) as damping,
        is_named_closed or (is_silent and coalesce(
            (count_if(is_in_feed and is_silent) over same_weekdays - cast(is_in_feed as int))
            / nullif(count_if(is_in_feed) over same_weekdays - cast(is_in_feed as int), 0)
            - avg(case when is_in_feed then cast(is_silent as int) end) over all_days > 0.33,
            false
        )) as is_closed
    from daily_silence
    window
        same_weekdays as (
            partition by feed, day % 7 order by day rows between 6 preceding and 6 following
        ),
        all_days as (partition by feed order by day rows between 42 preceding and 42 following)
),

-- Only these hours teach the pace. A busy feed's silent days are left out, or holes would hide
-- one another.
observed_hours as (
    select
        hours.*,
        days.is_closed,
        hours.visits = 0 or days.is_silent as is_silent,
        case
            when not hours.is_in_feed or days.is_closed then null
            when days.is_silent and coalesce(days.usual_visits, 20) >= 20 then null
            else hours.visits * days.damping
        end as observed_visits
    from hours
    inner join days on hours.feed = days.feed and hours.day = days.day
),

-- An hour weighs what that hour of the week usually brings, or in a short feed that of the day.
weighted_hours as (
    select
        *,
        case
            when is_closed then 0
            else coalesce(
                avg(observed_visits) over hour_of_week,
                case when bool_or(is_closed) over hour_of_week then 0 end,
                avg(observed_visits) over (partition by feed, hour % 24),
                0
            )
        end as weight,
        sum(cast(not is_silent as int)) over (
            partition by feed order by hour rows unbounded preceding
        ) as silence_number
    from observed_hours
    window hour_of_week as (partition by feed, hour % 168)
),

weighted_days as (
    select
        feed,
        day,
        sum(weight) as weight,
        sum(observed_visits) as observed_visits,
        sum(case when observed_visits is not null then weight end) as observed_weight
    from weighted_hours
    group by feed, day
),

surprises as (
    select
        feed,
        usual_visits,
        ln(visits / usual_visits)
        - avg(ln(visits / usual_visits)) over (partition by feed, day % 7) as surprise
    from days
    where not is_silent
),

-- The relative variance of a day's pace, beyond Poisson's. Four days in five lie within 1.28
-- standard deviations. A short feed is taken to scatter more than it shows.
scatter as (
    select
        feed,
        count(*) as busy_days,
        (0.5 + count(*) * greatest(
            power(percentile_cont(0.8) within group (order by abs(surprise)) / 1.28, 2)
            - 0.5 * avg(1 / usual_visits),
            0
        )) / greatest(count(*) - 7, 1) as daily_variance
    from surprises
    group by feed
),

silent_parts as (
    select
        feed,
        silence_number,
        day,
        min(hour) as first_hour,
        max(hour) as last_hour,
        sum(visits) as visits,
        sum(weight) as weight
    from weighted_hours
    where is_silent
    group by feed, silence_number, day
),

-- Only silences of about a day's trade, or more, are judged.
silences as (
    select
        parts.feed,
        parts.silence_number,
        min(parts.day) as first_day,
        max(parts.day) as last_day,
        sum(parts.visits) as visits,
        sum(parts.weight) as weight,
        sum(parts.weight / nullif(weighted_days.weight, 0)) as trading_days
    from silent_parts as parts
    inner join weighted_days on parts.feed = weighted_days.feed and parts.day = weighted_days.day
    group by parts.feed, parts.silence_number
    having
        sum(parts.weight / nullif(weighted_days.weight, 0)) >= 0.75
        and max(parts.last_hour) - min(parts.first_hour) >= 20
),

neighbours as (
    select
        silences.feed,
        silences.silence_number,
        nearby.observed_visits,
        nearby.observed_weight,
        nearby.day < silences.first_day as is_before,
        greatest(silences.first_day - nearby.day, nearby.day - silences.last_day) <= 7 as is_near
    from silences
    inner join weighted_days as nearby
        on
            silences.feed = nearby.feed
            and greatest(silences.first_day - nearby.day, nearby.day - silences.last_day)
            between 1 and greatest(14, silences.last_day - silences.first_day)
    where nearby.observed_weight > 0
),

-- Two weeks on either side, or as long as the silence lasts. Where trade was fading out, the
-- nearest week says more.
sides as (
    select
        feed,
        silence_number,
        count(*) as side_days,
        sum(observed_visits) as side_visits,
        least(
            sum(observed_visits) / sum(observed_weight),
            power(sqrt(sum(observed_visits) filter (where is_near)) + 0.5, 2)
            / sum(observed_weight) filter (where is_near)
        ) as pace
    from neighbours
    group by feed, silence_number, is_before
),

-- The slower side counts, so that growth and seasons never make a hole.
paces as (
    select
        *,
        row_number() over (
            partition by feed, silence_number order by least(side_days, 4) desc, pace asc
        ) as preference
    from sides
),

-- The days of one silence share much of their luck, and the pace is itself an estimate.
expected as (
    select
        silences.*,
        paces.pace,
        paces.side_visits,
        scatter.busy_days,
        paces.pace * silences.weight as visits_due,
        1 / (
            scatter.daily_variance / sqrt(greatest(silences.trading_days, 1))
            + 1 / nullif(paces.side_visits, 0)
        ) as shape,
        count(*) over (partition by silences.feed) - 1 as other_silences,
        sum(silences.trading_days) over (partition by silences.feed)
        - silences.trading_days as other_silent_days
    from silences
    inner join paces
        on silences.feed = paces.feed and silences.silence_number = paces.silence_number
    inner join scatter on silences.feed = scatter.feed
    where paces.preference = 1
),

-- Minus the logarithm of the chance of so few visits, under a negative binomial. Where a shop
-- falls silent often for its size (a day in ten, at 20 visits a day), that is its habit, and a
-- hole must also be far longer than its other silences.
judged as (
    select
        *,
        least(
            shape * ln((shape + visits_due) / (shape + visits))
            + visits * ln((shape / visits_due + 1) / (shape / greatest(visits, 1) + 1)),
            case
                when
                    other_silences >= 6
                    and other_silent_days / busy_days >= visits_due / trading_days / 200
                    then trading_days / greatest(other_silent_days / other_silences - 0.5, 0.5)
            end
        ) as evidence
    from expected
    where visits_due >= 10 and visits <= 0.05 * visits_due and side_visits >= 10 and busy_days >= 3
),

-- A silence could have begun after any busy hour. Over all of them, chance gets 1 in 500.
holes as (
    select judged.* from judged
    inner join spans on judged.feed = spans.feed
    where judged.evidence >= ln(500 * spans.busy_hours)
)

-- The quiet night before or after a hole is no part of it.
select
    parts.feed,
    parts.feed = '{{ outcome_feed }}' as supplies_outcomes,
    {{ profit_targeting.local_date(profit_targeting.start_of_local_hour('parts.last_hour')) }}
        as missing_day,
    {{ profit_targeting.start_of_local_hour('parts.first_hour') }} as missing_from,
    {{ profit_targeting.start_of_local_hour('parts.last_hour + 1') }} as missing_until,
    holes.pace * parts.weight as visits_due
from silent_parts as parts
inner join holes on parts.feed = holes.feed and parts.silence_number = holes.silence_number
where
    parts.weight > 0
    and (
        parts.last_hour - parts.first_hour = 23
        or holes.pace * parts.weight >= least(10, holes.visits_due / 3)
    )
