{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_what_if']) }}

{% set changed = ['customer_id', 'is_randomised'] %}

with logged as {{ profit_targeting.inlined() }} (
    {{ profit_targeting.earlier_decisions(
        profit_targeting.local_ref('stg_targeting__stored_log')
    ) }}
),

-- An address that was once drawn for in two spellings had other odds than either row says.
drawn_twice as (
    select
        logged.run_date,
        spellings.targeting_key,
        min(logged.unit_id) as kept_unit_id
    from logged
    {{ profit_targeting.join_spellings('logged.customer_id') }}
    where
        {{ profit_targeting.decides_from_events() | lower }}
        and logged.unit_id = logged.customer_id and spellings.targeting_key is not null
    group by logged.run_date, spellings.targeting_key
    having count(*) > 1
)

select
    {% for name in profit_targeting.logged_columns() if name not in changed %}
        logged.{{ name }},
    {% endfor %}
    logged.run_date,
    {{ profit_targeting.respelled('logged.customer_id') }} as customer_id,
    logged.is_randomised and drawn_twice.kept_unit_id is null as is_randomised,
    coalesce(logged.unit_id = logged.customer_id, false) as is_customer_grain
from logged
{{ profit_targeting.join_spellings('logged.customer_id') }}
left join drawn_twice
    on
        logged.run_date = drawn_twice.run_date
        and spellings.targeting_key = drawn_twice.targeting_key
where
    logged.unit_id = coalesce(drawn_twice.kept_unit_id, logged.unit_id)
    and not coalesce({{ profit_targeting.is_placeholder('logged.customer_id') }}, false)
