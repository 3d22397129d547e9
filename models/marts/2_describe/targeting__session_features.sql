{{ config(enabled=profit_targeting.has_events(), materialized='view') }}

{% set customer = profit_targeting.respelled(profit_targeting.id_key('customer_id')) %}

-- A stored row has the spelling of the night on which it was built.
select
    concat({{ customer }}, substring(stored.unit_id, length(stored.customer_id) + 1))
        as session_id,
    {{ customer }} as customer_id,
    stored.decided_at,
    {{ profit_targeting.feature_catalogue() | join(',\n    ') }}
from {{ profit_targeting.local_ref('int_targeting__session_features') }} as stored
{{ profit_targeting.join_spellings('customer_id') }}
where stored.decided_at < {{ profit_targeting.cut_off() }}
