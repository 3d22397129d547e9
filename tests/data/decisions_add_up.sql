{{ config(enabled=profit_targeting.is_active()) }}

-- Profit is margin less cost, and a unit has an offer exactly when it is targeted at a profit.
select unit_id
from {{ ref('profit_targeting', 'targeting__decisions') }}
where
    abs(incremental_margin - expected_cost - expected_profit) > 1e-6
    or expected_cost < 0
    or (arm is not null) <> (reason = 'targeted')
    or (reason = 'targeted' and not coalesce(expected_profit > 0, false))
