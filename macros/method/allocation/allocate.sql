{# The offer that each unit gets under the caps: unit_id and arm, for the units that get one.
   `priced` has unit_id, arm, expected_cost, expected_profit and passes. `budget` and
   `max_contacts` are SQL, or none for no cap. #}
{% macro allocate(priced, budget=none, max_contacts=none, offers=none) %}
    {% if budget is none %}
    with best as (
        {{ profit_targeting.best_offers('(select unit_id, arm, expected_profit, passes from ' ~ priced ~ ' where passes) as passing') }}
    )

    select
        unit_id,
        arm
    {% if max_contacts is none %}
    from best
    {% else %}
    from ({{ profit_targeting.running_total('best', 'expected_profit', 'unit_id', 1, max_contacts) }}) as most_profitable
    {% endif %}

    {% else %}
    {% set spendable = '(' ~ budget ~ ' * ' ~ profit_targeting.millionths_a_unit() ~ ' + 1e-3)' %}
    with upgrades as ({{ profit_targeting.efficient_upgrades(priced, offers) }}),

    {% if max_contacts is not none %}
    {# With both caps: choose the units as if money had its price, then spend the budget on them. #}
    money as ({{ profit_targeting.price_of_money('upgrades', spendable, max_contacts) }}),

    surpluses as (
        select
            upgrades.unit_id,
            max(upgrades.expected_profit - {{ profit_targeting.from_millionths('money.price * upgrades.cost') }}) as surplus
        from upgrades
        cross join money
        group by upgrades.unit_id
    ),

    contacted as ({{ profit_targeting.running_total('surpluses', 'surplus', 'unit_id', 1, max_contacts) }}),

    open_upgrades as (
        select upgrades.* from upgrades inner join contacted on upgrades.unit_id = contacted.unit_id
    ),
    {% endif %}

    bought as (
        {{ profit_targeting.running_total(
            'upgrades' if max_contacts is none else 'open_upgrades', 'efficiency', 'unit_id, cost', 'extra_cost', spendable
        ) }}
    )

    select
        unit_id,
        max_by(arm, cost) as arm
    from bought
    where {{ budget }} > 0
    group by unit_id
    {% endif %}
{% endmacro %}
