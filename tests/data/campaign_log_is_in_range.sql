{{ config(enabled=profit_targeting.is_active()) }}

select unit_id
from {{ ref('profit_targeting', 'targeting__campaign_log') }}
where not coalesce(
    propensity > 0 and propensity <= 1 and value >= 0
    and (converted = 1 or (converted = 0 and value = 0)),
    false
)
