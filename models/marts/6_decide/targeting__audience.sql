{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_exports']) }}

with decisions as (
    select * from {{ ref('profit_targeting', 'targeting__decisions') }}
),

draws as (
    select * from {{ ref('profit_targeting', 'int_targeting__draws') }}
),

outcomes as (
    select
        decisions.baseline_revenue,
        draws.arm is not null as is_contact,
        case
            when draws.source = 'rule' then 'targeted'
            when draws.arm is not null then 'random_offer'
            when decisions.reason = 'targeted' then 'held_out'
            else decisions.reason
        end as outcome
    from decisions
    inner join draws on decisions.unit_id = draws.unit_id
),

by_outcome as (
    select
        outcome,
        is_contact,
        count(*) as candidates,
        avg(baseline_revenue) as mean_baseline_revenue
    from outcomes
    group by outcome, is_contact
)

select
    outcome,
    is_contact,
    candidates,
    cast(candidates as double) / sum(candidates) over () as share,
    mean_baseline_revenue
from by_outcome
