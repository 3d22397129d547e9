{{ config(enabled=profit_targeting.decides_from_events() or (
    profit_targeting.is_active() and profit_targeting.input_is_set('assignments')
)) }}
{{ profit_targeting.check_assignments() }}

{% set customer = profit_targeting.written_customer('assignments') %}

with typed as (
    select
        {{ profit_targeting.respelled(customer) }} as customer_id,
        {{ profit_targeting.input_value('assignments', 'session_id') }} as session_id,
        {{ profit_targeting.input_value('assignments', 'assigned_at') }} as assigned_at,
        {{ profit_targeting.input_value('assignments', 'arm') }} as arm,
        {{ profit_targeting.input_value('assignments', 'wave') }} as wave,
        {{ profit_targeting.input_value('assignments', 'propensity') }} as propensity
    from {{ profit_targeting.input_relation('assignments') }}
    {{ profit_targeting.join_spellings(customer) }}
)

select
    *,
    {{ profit_targeting.local_date('assigned_at') }} as assigned_on,
    -- Of two arms at one instant, neither is favoured.
    md5(customer_id || arm) as tie_breaker
from typed
where customer_id is not null and assigned_at < {{ profit_targeting.cut_off() }}
