{{ config(
    enabled=profit_targeting.has_events(),
    post_hook='{{ profit_targeting.check_rejected_share() }}'
) }}

select
    rejection as reason,
    customer_id,
    written_time as event_at,
    event_name,
    event_id
from {{ ref('profit_targeting', 'stg_targeting__events') }}
where rejection is not null and (event_at is null or event_at < {{ profit_targeting.cut_off() }})
