{{ config(enabled=var('targeting_campaign', none) is not none) }}

select
    customer_id,
    arm
from {{ ref('profit_targeting', 'targeting__target_list') }}
