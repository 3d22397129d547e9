{{ config(enabled=profit_targeting.is_active()) }}

select
    unit_id,
    customer_id,
    decided_at,
    arm,
    is_control,
    propensity,
    converted,
    full_value as value,
    redeemed,
    value as capped_value,
    pending_refund_share > 0 as is_provisional
from {{ ref('profit_targeting', 'int_targeting__campaign') }}
