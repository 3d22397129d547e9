{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

with scores as (
    select
        *,
        -- A one-stage learner's effect is no product of conversion and basket, and has no parts.
        abs(p1 * v1 - p0 * v0 - tau) <= 1e-6 * (p1 * v1 + p0 * v0) as is_hurdle
    from {{ ref('profit_targeting', 'targeting__scores') }}
)

-- Each change is valued at the midpoint of the other, which splits their interaction evenly.
select
    unit_id,
    arm,
    tau,
    case when is_hurdle then (p1 - p0) * (v0 + v1) / 2 end as conversion_part,
    case when is_hurdle then (v1 - v0) * (p0 + p1) / 2 end as basket_part,
    p1 - p0 as conversion_effect,
    v1 - v0 as basket_effect
from scores
