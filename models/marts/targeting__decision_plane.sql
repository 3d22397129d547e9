{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_exports']) }}

{% set steps = 20 %}

with scores as {{ profit_targeting.inlined() }} (
    select * from {{ ref('profit_targeting', 'targeting__scores') }}
),

decisions as (
    select * from {{ ref('profit_targeting', 'targeting__decisions') }}
),

-- The grid ends four standard deviations out, and its outer cells take in what lies beyond.
grid as (
    select
        arm,
        {% for axis in ['p1', 'tau'] %}
            greatest(min({{ axis }}), avg({{ axis }}) - 4 * stddev_pop({{ axis }})) as lowest_{{ axis }},
            least(max({{ axis }}), avg({{ axis }}) + 4 * stddev_pop({{ axis }})) as highest_{{ axis }}{{ ',' if not loop.last }}
        {% endfor %}
    from scores
    group by arm
),

placed as (
    select
        scores.*,
        decisions.margin_rate,
        decisions.arm as recommended_arm,
        {% for axis in ['p1', 'tau'] %}
            least({{ steps - 1 }}, greatest(0, floor(
                {{ steps }} * (scores.{{ axis }} - grid.lowest_{{ axis }})
                / nullif(grid.highest_{{ axis }} - grid.lowest_{{ axis }}, 0)
            ))) as {{ axis }}_step{{ ',' if not loop.last }}
        {% endfor %}
    from scores
    inner join grid on scores.arm = grid.arm
    inner join decisions on scores.unit_id = decisions.unit_id
),

cells as (
    select
        arm,
        p1_step,
        tau_step,
        count(*) as candidates,
        count(*) filter (where recommended_arm = arm) as recommended,
        {% for name in ['p1', 'tau', 'v1', 'redemption', 'margin_rate'] %}
            avg({{ name }}) as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from placed
    group by arm, p1_step, tau_step
),

-- Priced at an effect of 1, a column's average candidate shows what each unit of effect earns.
average_candidates as (
    select
        arm,
        p1_step,
        {% for name in ['p1', 'v1', 'redemption', 'margin_rate'] %}
            sum(candidates * {{ name }}) / sum(candidates) as {{ name }},
        {% endfor %}
        1e0 as tau
    from cells
    group by arm, p1_step
),

priced as (
    {{ profit_targeting.price_offers('average_candidates', ['arm', 'p1_step', 'p1']) }}
)

select
    cells.arm,
    cast(cells.p1_step as int) as p1_step,
    cast(cells.tau_step as int) as tau_step,
    cells.candidates,
    cells.recommended,
    cast(cells.recommended as double) / cells.candidates as recommended_share,
    cells.p1,
    cells.tau,
    priced.p1 as boundary_p1,
    greatest(settings.min_roas, 1) * priced.expected_cost
    / nullif(priced.incremental_margin, 0) as boundary_tau
from cells
inner join priced on cells.arm = priced.arm and cells.p1_step = priced.p1_step
cross join {{ ref('profit_targeting', 'int_targeting__settings') }} as settings
