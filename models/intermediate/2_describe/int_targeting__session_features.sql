{{ config(enabled=profit_targeting.has_events()) }}
{{ profit_targeting.reload_days_config() }}

{% set plan = profit_targeting.session_features_plan() %}
{{ profit_targeting.mark_outdated_rows(plan) }}

with sessions as (
    select * from ({{ profit_targeting.session_moments() }}) as reached
    where {{ profit_targeting.from_first_day(plan) }}
),

features as (
    {{ profit_targeting.features_as_of('sessions', plan) }}
),

orders_hashes as (
    {{ profit_targeting.orders_hashes('sessions') }}
)

select
    features.*,
    orders_hashes.orders_hash,
    {{ profit_targeting.load_columns(plan) }},
    cast(features.decided_at as date) as event_date
from features
left join orders_hashes on cast(features.decided_at as date) = orders_hashes.event_date
