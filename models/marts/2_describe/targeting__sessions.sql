{{ config(enabled=profit_targeting.has_events(), materialized='view') }}

with slices as (
    select * from {{ profit_targeting.local_ref('int_targeting__session_slices') }}
    where last_at < {{ profit_targeting.cut_off() }}
),

sessions as (
    select
        customer_id,
        source_session_id,
        session_started_at,
        max(decided_at) as decided_at,
        {{ profit_targeting.earliest('channel', 'first_at') }} as channel,
        {{ profit_targeting.measures_of_slices() }}
    from slices
    group by customer_id, source_session_id, session_started_at
)

select
    {{ profit_targeting.session_id('customer_id', 'source_session_id', 'session_started_at') }}
        as session_id,
    customer_id,
    nullif(source_session_id, '') as source_session_id,
    {{ profit_targeting.local_date('session_started_at') }} as session_date,
    session_started_at as started_at,
    last_at as ended_at,
    decided_at,
    cast(events as bigint) as events,
    cast(page_views as bigint) as page_views,
    cast(cart_adds as bigint) as cart_adds,
    cast(purchases as bigint) as purchases,
    landing_page,
    channel,
    device
from sessions
