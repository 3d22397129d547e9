{{ config(enabled=profit_targeting.has_events(), materialized='view') }}
{{ profit_targeting.check_digits('events') }}

{% set columns = profit_targeting.event_columns() %}

with typed as (
    select
        {{ columns.customer_id }} as written_customer_id,
        {{ columns.anonymous_id }} as written_anonymous_id,
        {{ columns.lacks_consent }} as lacks_consent,
        {{ columns.event_at }} as event_at,
        {{ columns.written_time }} as written_time,
        {{ profit_targeting.event_name_key(columns.event_type) }} as event_name,
        {{ columns.event_id }} as event_id,
        {{ columns.batch_position }} as batch_position,
        {{ columns.completeness }} as completeness,
        {{ columns.session_id }} as session_id,
        {{ columns.value }} as value,
        {{ columns.value_in_usd }} as value_in_usd,
        upper({{ columns.currency }}) as currency,
        {{ columns.order_id }} as order_id,
        {{ profit_targeting.event_name_key(columns.page_type) }} as page_type,
        {{ columns.page_url }} as page_url,
        lower({{ columns.channel }}) as traffic_source,
        lower({{ columns.device }}) as device
    from {{ profit_targeting.input_relation('events') }}
),

worded as (
    select
        *,
        {{ profit_targeting.real_id('written_anonymous_id') }} as anonymous_id,
        coalesce(page_type, {{ profit_targeting.page_word('page_url') }}) as page_word
    from typed
)

select
    anonymous_id,
    lacks_consent,
    event_at,
    written_time,
    event_name,
    event_id,
    batch_position,
    completeness,
    value,
    value_in_usd,
    currency,
    order_id,
    page_url,
    traffic_source,
    device,
    coalesce({{ profit_targeting.real_id('written_customer_id') }}, anonymous_id) as customer_id,
    coalesce(written_customer_id, written_anonymous_id) as written_id,
    coalesce(session_id, '') as source_session_id,
    {{ profit_targeting.page_type('page_word') }} as page_type
from worded
