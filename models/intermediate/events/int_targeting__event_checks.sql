{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

{% set stale_days = profit_targeting.setting('stale_days') %}

with data_span as (
    select * from {{ ref('profit_targeting', 'int_targeting__data_span') }}
),

{% if profit_targeting.has_events() %}
    rejected as (
        select
            count(*) filter (where reason = 'no_customer') as without_customer,
            count(*) filter (where reason = 'unreadable_time') as without_time
        from {{ ref('profit_targeting', 'targeting__rejected_events') }}
    ),

    event_types as (
        {{ profit_targeting.event_type_mapping() }}
    ),

    event_names as (
        select
            event_name,
            count(*) as events
        from {{ ref('profit_targeting', 'int_targeting__events') }}
        where event_at < {{ profit_targeting.cut_off() }}
        group by event_name
    ),

    unknown_names as (
        select
            event_names.events,
            left(coalesce(event_names.event_name, '(missing)'), 60) as event_name,
            row_number()
                over (order by event_names.events desc, event_names.event_name asc)
                as popularity
        from event_names
        left join event_types on event_names.event_name = event_types.event_name
        where event_types.event_name is null
    ),

    unknown_types as (
        select
            cast(sum(events) as bigint) as events,
            {{ profit_targeting.joined('case when popularity <= 10 then event_name end', ', ') }}
                as names
        from unknown_names
    ),

    late as (
        {{ profit_targeting.late_events() }}
    ),
{% endif %}

{% if profit_targeting.decides_from_events() %}
    decisions as (
        select
            count(*) filter (where status in ('overlapping', 'superseded')) as overlapping,
            count(*) filter (where status = 'no_decision_point') as without_decision_point,
            count(*) filter (where status = 'before_the_data') as before_the_data,
            count(*) filter (where status = 'kept' and has_other_terms) as under_other_terms,
            count(*) filter (where is_overridden) as overridden
        from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
    ),
{% endif %}

windows as (
    {% if profit_targeting.decides_from_events() %}
        select
            customer_id,
            window_end
        from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
        where status = 'kept'
    {% else %}
        select
            logged.customer_id,
            logged.window_end
        from ({{ profit_targeting.logged_windows() }}) as logged
        where logged.window_end <= {{ profit_targeting.cut_off() }}
    {% endif %}
),

buyers as (
    select
        customer_id,
        min(ordered_at) as first_ordered_at
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
    group by customer_id
),

earliest as (
    select min(first_ordered_at) as ordered_at from buyers
),

coverage as (
    select
        count(*) as windows,
        count(buyers.customer_id) as of_buyers,
        count(*) filter (where windows.window_end <= earliest.ordered_at) as before_the_orders
    from windows
    cross join earliest
    left join buyers on windows.customer_id = buyers.customer_id
),

orders as (
    select
        count(*) as orders,
        count(*) filter (where value < 0) as refunds,
        count(*) filter (where value is null) as without_value,
        count(*) filter (where has_other_values) as with_other_values
    from {{ ref('profit_targeting', 'stg_targeting__orders') }}
)

select {{ profit_targeting.health_check(
    'order_values',
    'refunds + without_value + with_other_values > 0',
    "concat('Of the orders, ', refunds, ' are negative (refunds: they lower the value of their window, not below zero), ',
    without_value, ' have no value (they count as a purchase of zero) and ', with_other_values,
    ' stand in several rows with different values (the earliest row counts).',
    ' Supply one row per order, with its total, in targeting_orders.')"
) }}
from orders

union all
select {{ profit_targeting.health_check(
    'stale_orders',
    'last_order_day is null or (days_without_orders >= ' ~ stale_days ~ ' and days_without_orders > coalesce(days_without_events, 0))',
    "concat(coalesce('The last order is from ' || cast(last_order_day as string), 'There is no order before the run date'),
    ', so later windows count as no purchase. Bring targeting_orders up to date, or map your purchase event in targeting_event_types.')"
) }}
from data_span

union all
select {{ profit_targeting.health_check(
    'uncovered_windows',
    'before_the_orders > 0 or (windows > 0 and of_buyers = 0)',
    "concat(case when before_the_orders > 0 then concat(before_the_orders, ' past decisions closed before the first order')
    else 'No order is from a customer who was decided on' end,
    ', so those windows count as no purchase. Supply all orders since the first decision, with the same customer ids.')"
) }}
from coverage

{% if profit_targeting.has_events() %}
    union all
    select {{ profit_targeting.health_check(
        'stale_events',
        'last_event_day is null or days_without_events >= ' ~ stale_days,
        "coalesce(
            'The last event is from ' || cast(last_event_day as string) || ', and the ' || cast(days_without_events as string)
            || ' days since have none. Windows that end later stay open, and the list misses recent visitors or is empty.'
            || ' Repair the feed or, for a historical export, set targeting_run_date: '
            || cast(cast(last_event_day + interval '1' day as date) as string) || '.',
            'There is no event before the run date. Check targeting_events and targeting_run_date.'
        )"
    ) }}
    from data_span

    union all
    select {{ profit_targeting.health_check(
        'rejected_events',
        'without_customer + without_time > 0',
        "concat(without_customer + without_time, ' events were set aside: ', without_customer, ' with no customer and ', without_time,
        ' with an unreadable time. Look them up in targeting__rejected_events, and correct them at the source.')"
    ) }}
    from rejected

    union all
    select {{ profit_targeting.health_check(
        'unknown_event_types',
        'events > 0',
        "concat(events, ' events have an unknown type and are kept as other: ', names, '. Map these names in targeting_event_types.')"
    ) }}
    from unknown_types

    union all
    select {{ profit_targeting.health_check(
        'late_events',
        'events > 0',
        "concat(events, ' events came later than the lookback and are not loaded; the earliest is from ', cast(first_day as string),
        '. Build once with a targeting_lookback_days that reaches that day, or with --full-refresh.')"
    ) }}
    from late
{% endif %}

{% if profit_targeting.decides_from_events() %}
    union all
    select {{ profit_targeting.health_check(
        'overlapping_assignments',
        'overlapping > 0',
        "concat(overlapping, ' assignments overlap another window of the same customer and are left out of training,',
        ' so that no order counts twice. Leave more time between offers, or lower targeting_attribution_days.')"
    ) }}
    from decisions

    union all
    select {{ profit_targeting.health_check(
        'unplaced_assignments',
        'without_decision_point + before_the_data > 0',
        "concat(without_decision_point + before_the_data, ' assignments are left out of training: ', before_the_data,
        ' are older than every event and order, and ', without_decision_point, ' have no session that reached the decision page view.',
        ' Supply the events of that time, or check targeting_grain and targeting_decision_page_view.')"
    ) }}
    from decisions

    union all
    select {{ profit_targeting.health_check(
        'sent_differs_from_list',
        'overridden > 0',
        "concat(overridden, ' customers were sent another arm than the list said. Training uses what was sent, which is fair only',
        ' if the changes were random. Send the list as it is, and put customers who must get nothing in targeting_suppressions.')"
    ) }}
    from decisions

    union all
    select {{ profit_targeting.health_check(
        'other_offer_terms',
        'under_other_terms > 0',
        "concat(under_other_terms, ' logged decisions were made under other offer terms than are in force, and are pooled with the rest.',
        ' Customers may answer the new terms differently. Set targeting_pool_other_terms: false to leave them out.')"
    ) }}
    from decisions
{% endif %}
