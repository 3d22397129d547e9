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
        greatest(min(p1), avg(p1) - 4 * stddev_pop(p1)) as lowest_p1,
        least(max(p1), avg(p1) + 4 * stddev_pop(p1)) as highest_p1,
        greatest(min(tau), avg(tau) - 4 * stddev_pop(tau)) as lowest_tau,
        least(max(tau), avg(tau) + 4 * stddev_pop(tau)) as highest_tau
    from scores
    group by arm
),

placed as (
    select
        scores.*,
        decisions.margin_rate,
        decisions.arm as recommended_arm,
        (scores.p1 - grid.lowest_p1) / nullif(grid.highest_p1 - grid.lowest_p1, 0) as across,
        (scores.tau - grid.lowest_tau) / nullif(grid.highest_tau - grid.lowest_tau, 0) as upward
    from scores
    inner join grid on scores.arm = grid.arm
    inner join decisions on scores.unit_id = decisions.unit_id
),

stepped as (
    select
        *,
        least({{ steps - 1 }}, greatest(0, floor({{ steps }} * across))) as p1_step,
        least({{ steps - 1 }}, greatest(0, floor({{ steps }} * upward))) as tau_step
    from placed
),

cells as (
    select
        arm,
        p1_step,
        tau_step,
        count(*) as candidates,
        count(*) filter (where recommended_arm = arm) as recommended,
        avg(p1) as p1,
        avg(tau) as tau,
        avg(v1) as v1,
        avg(redemption) as redemption,
        avg(margin_rate) as margin_rate
    from stepped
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
        1e0 as tau,
        true as is_tried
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
