{{ config(enabled=profit_targeting.is_active()) }}

with signed as (
    select
        *,
        case when fate = 'read' then 1 else -1 end as direction
    from {{ ref('profit_targeting', 'targeting__input_summary') }}
    where fate is distinct from 'note'
)

select input_name
from signed
group by input_name
having
    sum(direction * row_count) <> 0
    or abs(sum(direction * amount)) > 0.005 + 1e-12 * sum(abs(amount))
    or count(*) filter (where fate is null or reason is null or row_count is null) > 0
