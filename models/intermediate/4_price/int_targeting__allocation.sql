{{ config(enabled=profit_targeting.is_active()) }}

with eligible_offers as (
    select * from {{ ref('profit_targeting', 'int_targeting__priced_offers') }}
    where is_eligible
),

allocated as (
    {{ profit_targeting.allocate('eligible_offers', **profit_targeting.rule_caps()) }}
)

select * from allocated
