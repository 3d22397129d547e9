{{ config(
    enabled=profit_targeting.has_events(),
    post_hook='{{ profit_targeting.check_rejected_share() }}'
) }}

{% set first_time = profit_targeting.sql_timestamp(profit_targeting.first_plausible_day()) %}

with events as {{ profit_targeting.inlined() }} (
    select * from {{ ref('profit_targeting', 'stg_targeting__events') }}
),

-- With one column to each condition, the scans skip all other columns.
rejected as (
    select
        *,
        'unreadable_time' as reason
    from events
    where event_at is null or event_at < {{ first_time }}
    union all
    select
        *,
        case
            when written_id is not null then 'placeholder_id'
            when lacks_consent then 'no_consent'
            else 'no_customer'
        end as reason
    from events
    where
        customer_id is null
        and event_at >= {{ first_time }}
        and event_at < {{ profit_targeting.cut_off() }}
)

select
    reason,
    customer_id,
    written_time as event_at,
    event_name,
    event_id,
    case when customer_id is null then written_id end as placeholder
from rejected
