{{ config(enabled=profit_targeting.is_active()) }}

select
    unit_id,
    customer_id,
    margin_rate,
    known_value,
    is_waiting
from {{ ref('profit_targeting', 'int_targeting__candidates') }}
