{{ config(enabled=profit_targeting.is_active()) }}

-- The arms' probabilities sum to one, and only a unit that may be contacted has a chance of it.
select draws.unit_id
from {{ ref('profit_targeting', 'int_targeting__draws') }} as draws
inner join {{ ref('profit_targeting', 'int_targeting__eligibility') }} as units
    on draws.unit_id = units.unit_id
cross join {{ ref('profit_targeting', 'int_targeting__exploration') }} as exploration
where
    abs(
        draws.control_probability + draws.rule_probability
        + exploration.offer_count * draws.random_offer_probability - 1
    ) > 1e-9
    or (not units.is_eligible and (draws.arm is not null or draws.control_probability < 1))
