{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_what_if']) }}

with logged as {{ profit_targeting.inlined() }} (
    {{ profit_targeting.earlier_decisions(profit_targeting.local_ref('stg_targeting__stored_log')) }}
),

-- An address that was once drawn for in two spellings had other odds than either row says.
drawn_twice as (
    select
        run_date as twice_on,
        spellings.targeting_key as twice_key,
        min(unit_id) as kept_unit_id
    from logged
    {{ profit_targeting.join_spellings('customer_id') }}
    where
        {{ profit_targeting.decides_from_events() | lower }}
        and unit_id = customer_id and spellings.targeting_key is not null
    group by run_date, spellings.targeting_key
    having count(*) > 1
)

select
    {% for name in profit_targeting.logged_columns() if name not in ['customer_id', 'is_randomised'] %}
        {{ name }},
    {% endfor %}
    run_date,
    {{ profit_targeting.respelled('customer_id') }} as customer_id,
    is_randomised and kept_unit_id is null as is_randomised,
    coalesce(unit_id = customer_id, false) as is_customer_grain
from logged
{{ profit_targeting.join_spellings('customer_id') }}
left join drawn_twice on run_date = twice_on and spellings.targeting_key = twice_key
where
    unit_id = coalesce(kept_unit_id, unit_id)
    and not coalesce({{ profit_targeting.is_placeholder('customer_id') }}, false)
