{{ config(enabled=profit_targeting.has_events(), materialized='view') }}

with sessions as (
    {{ profit_targeting.visitor_sessions() }}
)

select
    session_id,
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
