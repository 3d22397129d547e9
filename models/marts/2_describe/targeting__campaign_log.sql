{{ config(enabled=profit_targeting.is_active()) }}

select
    unit_id,
    customer_id,
    decided_at,
    arm,
    is_control,
    propensity,
    converted,
    value,
    redeemed
from {{ ref('profit_targeting', 'int_targeting__campaign') }}
