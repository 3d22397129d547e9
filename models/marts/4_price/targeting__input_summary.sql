{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_what_if']) }}

-- A view, so that an example is gone once its customer is erased.

with fates as (
    select * from {{ profit_targeting.local_ref('int_targeting__input_fates') }}
    union all
    {{ profit_targeting.opt_out_fates() }}
),

worded as (
    select
        input_name,
        fate,
        row_count,
        amount,
        example,
        case
            when fate = 'read' then 'All rows'
            else concat(upper(left(reason, 1)), substring(reason, 2))
        end as reason
    from fates
    where
        input_name <> 'suppressions' or {{ profit_targeting.input_is_set('suppressions') | lower }}
)

select
    input_name,
    fate,
    reason,
    cast(sum(row_count) as bigint) as row_count,
    sum(amount) as amount,
    min(example) as example
from worded
group by input_name, fate, reason
