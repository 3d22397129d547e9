{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

with suppressions as (
    select {{ profit_targeting.input_value('suppressions', 'customer_id') }} as customer_id
    from {{ profit_targeting.input_relation('suppressions') }}
)

select distinct customer_id
from suppressions
where customer_id is not null
