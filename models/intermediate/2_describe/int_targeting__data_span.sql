{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

{% set run_date = profit_targeting.run_date() %}

with records as (
    select
        'orders' as feed,
        ordered_at as happened_at,
        1 as records
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
    where kind = 'order'
    {% if profit_targeting.has_events() %}
        union all
        select
            'events' as feed,
            min(first_at) as happened_at,
            sum(events) as records
        from {{ ref('profit_targeting', 'int_targeting__session_slices') }}
        where last_at < {{ profit_targeting.cut_off() }}
        group by slot
    {% endif %}
),

days as (
    select
        feed,
        {{ profit_targeting.local_date('happened_at') }} as local_day,
        sum(records) as records
    from records
    group by feed, {{ profit_targeting.local_date('happened_at') }}
),

feeds as (
    select
        feed,
        min(local_day) as first_day,
        max(local_day) as last_day,
        {{ profit_targeting.day_number(profit_targeting.sql_date(run_date)) }}
        - {{ profit_targeting.day_number('max(local_day)') }} - 1 as silent_days
    from days
    group by feed
),

closed as (
    {{ profit_targeting.closed_days() }}
),

closures as (
    select
        feeds.feed,
        count(closed.day) as closed_days
    from feeds
    left join closed
        on
            closed.day > {{ profit_targeting.day_number('feeds.last_day') }}
            and closed.day < {{ profit_targeting.day_number(profit_targeting.sql_date(run_date)) }}
    group by feeds.feed
),

-- A feed has stopped if, at the pace of its last four weeks, its silence is no matter of chance.
judged as (
    select
        feeds.feed,
        feeds.first_day,
        feeds.last_day,
        feeds.silent_days - closures.closed_days as silent_days,
        (feeds.silent_days - closures.closed_days) * sum(days.records) / 28 >= 10 as has_stopped
    from feeds
    inner join closures on feeds.feed = closures.feed
    inner join days
        on
            feeds.feed = days.feed
            and days.local_day > feeds.last_day - interval '28' day
    group by feeds.feed, feeds.first_day, feeds.last_day, feeds.silent_days, closures.closed_days
)

select
    min(first_day) as first_day,
    max(case when feed = 'events' then last_day end) as last_event_day,
    max(case when feed = 'events' then silent_days end) as days_without_events,
    max(case when feed = 'orders' then first_day end) as first_order_day,
    max(case when feed = 'orders' then last_day end) as last_order_day,
    max(case when feed = 'orders' and has_stopped then silent_days end) as days_without_orders,
    case
        when count(*) filter (where feed = 'events' and has_stopped) > 0
            then {{ profit_targeting.wall_clock_as_utc(
                "(cast(max(last_day) as timestamp) + interval '1' day)",
                profit_targeting.setting('timezone'),
            ) }}
        else {{ profit_targeting.cut_off() }}
    end as observed_until
from judged
