{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

with units as (
    select * from {{ ref('profit_targeting', 'int_targeting__candidate_ids') }}
),

suppressions as (
    select distinct customer_id from {{ ref('profit_targeting', 'int_targeting__suppressed') }}
)

select
    units.*,
    suppressions.customer_id is not null as is_suppressed,
    suppressions.customer_id is null and not units.is_waiting as is_eligible
from units
left join suppressions on units.customer_id = suppressions.customer_id
