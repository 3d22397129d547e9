{{ config(enabled=profit_targeting.decides_from_events()) }}
{{ profit_targeting.check_features() }}

{% set windows = ref('profit_targeting', 'int_targeting__decision_windows') %}
{% set arm_keys = profit_targeting.arms_with_logged_probabilities(windows) %}

with decisions as (
    select * from {{ windows }}
    where status = 'kept'
),

features as (
    {{ profit_targeting.model_features('decisions') }}
),

{% if arm_keys %}
    logged as (
        {{ profit_targeting.logged_probabilities(arm_keys) }}
    ),
{% endif %}

outcomes as (
    {{ profit_targeting.window_outcomes('decisions', ['unit_id']) }}
)

select
    decisions.unit_id,
    decisions.customer_id,
    decisions.decided_at,
    decisions.arm,
    decisions.wave,
    decisions.propensity,
    {% for key in arm_keys %}
        logged.{{ profit_targeting.sql_identifier('propensity__' ~ key) }},
    {% endfor %}
    outcomes.converted,
    outcomes.value,
    outcomes.excess,
    outcomes.discount,
    -- An order's discount may be another promotion's, so it does not tell.
    cast(null as int) as redeemed,
    cast(null as double) as margin_rate,
    cast(null as double) as known_value
    {{- profit_targeting.model_feature_columns('features') }}
from decisions
inner join features on decisions.unit_id = features.unit_id
inner join outcomes on decisions.unit_id = outcomes.unit_id
{% if arm_keys %}
    left join logged
        on
            decisions.customer_id = logged.customer_id
            and decisions.decided_at = logged.decided_at
            and lower(decisions.arm) = lower(logged.assigned_arm)
            and decisions.propensity = logged.propensity
{% endif %}
