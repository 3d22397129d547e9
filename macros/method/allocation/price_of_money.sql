{# The budget's Lagrange multiplier: the lowest price of money at which the `max_contacts` units
   with the largest profit net of that price fit the budget. Spend falls as the price rises, so
   each round tries a few prices and narrows the range of the price's logarithm. #}
{% macro price_of_money(upgrades, spendable, max_contacts) %}
    {%- set rounds, tries, highest, span = 4, 8, 14, 24 -%}
    with tries as (
        {% for step in range(tries) %}select {{ step }} as step{{ ' union all ' if not loop.last }}{% endfor %}
    ),

    round_0 as (select {{ profit_targeting.sql_number(highest) }} as log_price)

    {% for round in range(1, rounds + 1) %}
    , prices_{{ round }} as (
        select previous.log_price - tries.step * {{ profit_targeting.sql_number(span / tries ** round) }} as log_price
        from round_{{ round - 1 }} as previous
        cross join tries
    ),

    bands_{{ round }} as (
        select
            prices.log_price,
            {{ profit_targeting.band_of('(upgrades.expected_profit - ' ~ profit_targeting.from_millionths('exp(prices.log_price) * upgrades.cost') ~ ')') }} as surplus_band,
            count(upgrades.cost) as contacts,
            sum(upgrades.cost) as spend
        from prices_{{ round }} as prices
        left join {{ upgrades }} as upgrades
            on upgrades.efficiency >= exp(prices.log_price) and upgrades.next_efficiency < exp(prices.log_price)
        group by 1, 2
    ),

    spends_{{ round }} as (
        select
            log_price,
            coalesce(spend * greatest(0, least(1,
                1 + ({{ max_contacts }} - sum(contacts) over (partition by log_price order by surplus_band desc))
                / nullif(contacts, 0)
            )), 0) as spend
        from bands_{{ round }}
    ),

    round_{{ round }} as (
        select coalesce(min(log_price), {{ highest }}) as log_price
        from (
            select log_price from spends_{{ round }} group by log_price having sum(spend) <= {{ spendable }}
        ) as affordable
    )
    {% endfor %}

    select exp(log_price) as price from round_{{ rounds }}
{% endmacro %}
