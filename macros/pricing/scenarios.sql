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
