{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{# Spark would allocate under the caps even for a result that `where false` discards. #}
{% set scenarios = {
    'live': {} if profit_targeting.scenarios() else {'budget': none, 'max_contacts': none}
} %}
{% do scenarios.update(profit_targeting.scenarios()) %}

with behaviour as {{ profit_targeting.inlined() }} (
    select
        scores.*,
        units.margin_rate
    from {{ ref('profit_targeting', 'targeting__scores') }} as scores
    inner join {{ ref('profit_targeting', 'int_targeting__eligibility') }} as units
        on scores.unit_id = units.unit_id
    where units.is_eligible
),

priced_scenarios as (
    {% for name, overrides in scenarios.items() %}
        select * from (
            {{ profit_targeting.price_scenario('behaviour', name, overrides) }}
        ) as scenario_{{ loop.index }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    *,
    {{ profit_targeting.roas('incremental_margin', 'expected_cost') }} as roas
from priced_scenarios
{% if scenarios | length == 1 %}
    -- With nothing to compare, pricing every candidate again would be wasted.
    where false
{% endif %}
