{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

-- depends_on: {{ ref('profit_targeting', 'int_targeting__health_gate') }}

with settings as (
    select * from {{ ref('profit_targeting', 'int_targeting__settings') }}
),

logged as (
    select max(log.list_version) as list_version
    from {{ ref('profit_targeting', 'targeting__decision_log') }} as log
    inner join settings on log.run_date = settings.run_date
    where not settings.is_what_if
)

select
    settings.run_date,
    logged.list_version,
    draws.unit_id,
    draws.customer_id,
    draws.arm,
    draws.source,
    draws.incremental_margin,
    draws.expected_cost,
    draws.expected_profit,
    draws.roas
from {{ ref('profit_targeting', 'int_targeting__draws') }} as draws
cross join settings
cross join logged
where draws.arm is not null
