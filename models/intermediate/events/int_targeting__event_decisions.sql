{{ config(enabled=profit_targeting.decides_from_events()) }}
{{ profit_targeting.check_features() }}

with decisions as (
    select * from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
    where status = 'kept'
),

features as (
    {{ profit_targeting.model_features('decisions') }}
),

outcomes as (
    {{ profit_targeting.window_outcomes('decisions', ['unit_id']) }}
),

-- Assignments without a propensity get their arms' shares among themselves, whatever the log holds.
arm_shares as (
    select
        lower(arm) as arm_key,
        cast(count(*) as double) / sum(count(*)) over () as arm_share
    from decisions
    where propensity is null
    group by lower(arm)
)

select
    decisions.unit_id,
    decisions.customer_id,
    decisions.decided_at,
    decisions.arm,
    coalesce(decisions.propensity, nullif(arm_shares.arm_share, 1)) as propensity,
    outcomes.converted,
    outcomes.value,
    outcomes.discount,
    -- An order's discount may be another promotion's, so it does not tell.
    cast(null as int) as redeemed,
    cast(null as double) as margin_rate,
    cast(null as double) as known_value
    {{- profit_targeting.model_feature_columns('features') }}
from decisions
inner join features on decisions.unit_id = features.unit_id
inner join outcomes on decisions.unit_id = outcomes.unit_id
left join arm_shares on lower(decisions.arm) = arm_shares.arm_key
