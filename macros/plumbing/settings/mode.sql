{# Which path a build takes follows from the inputs that are set. #}

{% macro input_is_set(name) %}
    {{ return(true if profit_targeting.given_vars().get('targeting_' ~ name) else false) }}
{% endmacro %}

{% macro has_campaign_table() %}
    {{ return(profit_targeting.input_is_set('campaign')) }}
{% endmacro %}

{% macro is_demo() %}
    {% if profit_targeting.has_campaign_table() or profit_targeting.input_is_set('events') %}
        {{ return(false) }}
    {% endif %}
    {{ return(project_name == 'profit_targeting' or profit_targeting.setting('demo')) }}
{% endmacro %}

{% macro has_events() %}
    {{ return(profit_targeting.input_is_set('events') or profit_targeting.is_demo()) }}
{% endmacro %}

{# Beside a prepared campaign, events supply only sessions and orders. #}
{% macro decides_from_events() %}
    {{ return(profit_targeting.has_events() and not profit_targeting.has_campaign_table()) }}
{% endmacro %}

{% macro decides_sessions() %}
    {{ return(profit_targeting.decides_from_events() and profit_targeting.setting('grain') == 'session') }}
{% endmacro %}

{% macro has_orders() %}
    {{ return(profit_targeting.input_is_set('orders') or profit_targeting.has_events()) }}
{% endmacro %}

{% macro is_active() %}
    {{ return(profit_targeting.has_campaign_table() or profit_targeting.has_events()) }}
{% endmacro %}

{% macro is_selected(model_name) %}
    {{ return('model.profit_targeting.' ~ model_name in selected_resources) }}
{% endmacro %}

{# False while parsing, under `dbt compile`, `dbt docs generate` and --empty, and in unit tests:
   a check of the data must not stop those. #}
{% macro is_building() %}
    {{ return(
        execute and flags.WHICH in ['build', 'run', 'retry'] and not invocation_args_dict.get('empty')
        and model.resource_type != 'unit_test'
    ) }}
{% endmacro %}
