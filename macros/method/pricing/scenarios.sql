{% macro scenario_setting_names() %}
    {{ return([
        'margin_rate', 'contact_cost', 'discount_amount', 'discount_rate', 'offers', 'min_roas', 'budget', 'max_contacts'
    ]) }}
{% endmacro %}

{# Each named scenario's overrides, typed, with or without the prefix targeting_ in the var. #}
{% macro scenarios() %}
    {% set scenarios = {} %}
    {% for name, given in profit_targeting.setting('scenarios').items() if given is mapping %}
        {% set overrides = {} %}
        {% for key, value in given.items() %}
            {% set short = (key | string).removeprefix('targeting_') %}
            {% if short in profit_targeting.scenario_setting_names() %}
                {% set spec = profit_targeting.var_catalogue()['targeting_' ~ short] %}
                {% do overrides.update({short: profit_targeting.parse_value(value, spec).value}) %}
            {% endif %}
        {% endfor %}
        {% do scenarios.update({name | string: overrides}) %}
    {% endfor %}
    {{ return(scenarios) }}
{% endmacro %}

{% macro scenario_setting(name, overrides) %}
    {{ return(overrides[name] if name in overrides else profit_targeting.setting(name)) }}
{% endmacro %}

{# One row: the rule's list under a scenario, before holdout and exploration. #}
{% macro price_scenario(scores, name, overrides) %}
    {% set values = {} %}
    {% for key in ['margin_rate', 'min_roas', 'budget', 'max_contacts'] %}
        {% set value = profit_targeting.scenario_setting(key, overrides) %}
        {% do values.update({key: none if value is none else profit_targeting.sql_number(value)}) %}
    {% endfor %}
    with scenario_settings as (
        select
            {{ values.margin_rate or 'margin_rate' }} as margin_rate,
            {{ values.min_roas }} as min_roas
        from {{ ref('profit_targeting', 'int_targeting__settings') }}
    ),

    scenario_offers as ({{ profit_targeting.select_offers(profit_targeting.terms_by_arm(overrides)) }}),

    scenario_prices as (
        {{ profit_targeting.price_offers(scores, ['unit_id', 'arm'], 'scenario_offers', 'scenario_settings') }}
    ),

    scenario_list as ({{ profit_targeting.allocate('scenario_prices', values.budget, values.max_contacts) }}),

    by_offer as (
        select
            scenario_list.arm,
            count(*) as contacts,
            sum(incremental_margin) as incremental_margin,
            sum(expected_cost) as expected_cost,
            sum(expected_profit) as expected_profit
        from scenario_list
        inner join scenario_prices on scenario_list.unit_id = scenario_prices.unit_id and scenario_list.arm = scenario_prices.arm
        group by scenario_list.arm
    )

    select
        {{ profit_targeting.sql_text(name) }} as scenario,
        cast(coalesce(sum(contacts), 0) as bigint) as contacts,
        {% for amount in ['incremental_margin', 'expected_cost', 'expected_profit', 'fixed_cost'] %}
        coalesce(sum({{ amount }}), 0) as {{ amount }}{{ ',' if not loop.last }}
        {% endfor %}
    from by_offer
    inner join scenario_offers on by_offer.arm = scenario_offers.arm
{% endmacro %}
