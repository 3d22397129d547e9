{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% set control_keys = profit_targeting.sql_text_list(profit_targeting.control_keys()) %}

with decisions as (
    select
        wave,
        converted,
        propensity,
        lower(arm) as arm_key,
        lower(arm) in {{ control_keys }} as is_control,
        coalesce(customer_id, unit_id) as customer_id,
        -- Never the hour, since tools stamp the arms of one send at different times.
        {{ profit_targeting.local_date('decided_at') }} as decided_on
    from {{ profit_targeting.recorded_decisions() }}
),

overall as (
    select
        count(distinct wave) <= {{ profit_targeting.most_waves() }} as has_few_waves,
        avg(case when propensity is not null then cast(is_control as int) end)
            as control_share_elsewhere
    from decisions
),

without_propensity as (
    select
        decisions.decided_on,
        decisions.arm_key,
        decisions.is_control,
        decisions.customer_id,
        decisions.converted,
        overall.control_share_elsewhere,
        case when overall.has_few_waves then decisions.wave end as wave
    from decisions
    cross join overall
    where decisions.propensity is null
)

select
    wave,
    decided_on,
    arm_key,
    is_control,
    count(*) as row_count,
    count(distinct customer_id) as customers,
    count(case when converted = 1 then 1 end) as buyers,
    max(control_share_elsewhere) as control_share_elsewhere
from without_propensity
group by wave, decided_on, arm_key, is_control
