{{ config(enabled=profit_targeting.has_events(), materialized='view') }}

select
    unit_id as session_id,
    customer_id,
    decided_at,
    {{ profit_targeting.feature_catalogue() | join(',\n    ') }}
from {{ profit_targeting.local_ref('int_targeting__session_features') }}
where decided_at < {{ profit_targeting.cut_off() }}
