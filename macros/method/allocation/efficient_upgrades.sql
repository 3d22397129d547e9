{# How many offers a unit can have, which is how far a window must look. #}
{% macro offer_count() %}
    {% set arms = ref('profit_targeting', 'int_targeting__arms') %}
    {% set query = 'select count(*) from ' ~ arms ~ ' where not is_control' %}
    {% set built = run_query(query)[0][0] | int if execute and load_relation(arms) else profit_targeting.setting('offers') | length %}
    {{ return([built, 1] | max) }}
{% endmacro %}

{# The steps along each unit's upper hull of profit against cost, from no contact upwards.
   A step's efficiency is its extra profit per unit of extra cost, and falls from step to step.
   An offer is on the hull if every way to it pays better than every way on from it. #}
{% macro efficient_upgrades(priced, offers=none) %}
    {%- set by_cost = 'partition by unit_id order by cost, expected_profit desc, arm' -%}
    {%- set distances = range(1, offers or profit_targeting.offer_count()) -%}
    with passing as (
        select
            unit_id,
            arm,
            expected_profit,
            {{ profit_targeting.millionths('expected_cost') }} as cost
        from {{ priced }}
        where passes
    ),

    {# A step that costs nothing counts as costing very little, so that its efficiency is finite. #}
    sloped as (
        select
            *,
            {{ profit_targeting.millionths_a_unit() }} * least(
                expected_profit / greatest(cost, 1e-3),
                {% for distance in distances %}
                (expected_profit - lag(expected_profit, {{ distance }}) over ({{ by_cost }}))
                / greatest(cost - lag(cost, {{ distance }}) over ({{ by_cost }}), 1e-3),
                {% endfor %}
                null
            ) as efficiency,
            {{ profit_targeting.millionths_a_unit() }} * greatest(
                {% for distance in distances %}
                (lead(expected_profit, {{ distance }}) over ({{ by_cost }}) - expected_profit)
                / greatest(lead(cost, {{ distance }}) over ({{ by_cost }}) - cost, 1e-3),
                {% endfor %}
                0,
                null
            ) as next_efficiency
        from passing
    )

    select
        *,
        cost - coalesce(lag(cost) over ({{ by_cost }}), 0) as extra_cost,
        expected_profit - coalesce(lag(expected_profit) over ({{ by_cost }}), 0) as extra_profit
    from sloped
    where efficiency > next_efficiency
{% endmacro %}

{# A budget buys the most efficient upgrades first, so each band of efficiency adds a point to its curve. #}
{% macro budget_band(efficiency) -%}
    {{ profit_targeting.band_of(efficiency, 16) }}
{%- endmacro %}
