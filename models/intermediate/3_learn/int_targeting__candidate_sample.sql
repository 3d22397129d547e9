{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

with stride as (
    select cast(floor(count(*) / 5000) as bigint) + 1 as every_nth
    from {{ ref('profit_targeting', 'int_targeting__candidate_ids') }}
)

select candidates.*
from {{ ref('profit_targeting', 'int_targeting__candidates') }} as candidates
cross join stride
where
    -- The campaign's own units cannot drift from it.
    {{ (not profit_targeting.scores_own_units()) | lower }}
    and {{ profit_targeting.row_hash(['candidates.unit_id']) }} % stride.every_nth = 0
