{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

select
    arm,
    unit_id,
    segment
from {{ ref('profit_targeting', 'int_targeting__out_of_fold') }}
where is_in_use
