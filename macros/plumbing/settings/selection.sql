{# What this run of dbt builds. #}

{% macro runs_models() %}
    {{ return(execute and flags.WHICH in ['build', 'run', 'retry']) }}
{% endmacro %}

{# False while parsing, under `dbt compile`, `dbt docs generate` and --empty, and in unit tests:
   a check of the data must not stop those. #}
{% macro is_building() %}
    {{ return(profit_targeting.runs_models() and not invocation_args_dict.get('empty') and model.resource_type != 'unit_test') }}
{% endmacro %}

{# `dbt retry` poses as the command that it repeats, but leaves selected_resources empty. #}
{% macro is_retry() %}
    {{ return(profit_targeting.runs_models() and not selected_resources) }}
{% endmacro %}

{# On a retry, only a whole build is known to hold the model. #}
{% macro is_selected(model_name) %}
    {% if profit_targeting.is_retry() %}
        {% set given = invocation_args_dict %}
        {{ return(not (given.get('select') or given.get('exclude') or given.get('selector'))) }}
    {% endif %}
    {{ return('model.profit_targeting.' ~ model_name in selected_resources) }}
{% endmacro %}

{% macro is_package_selected() %}
    {% if profit_targeting.is_retry() %}
        {{ return('package:profit_targeting' not in invocation_args_dict.get('exclude', [])) }}
    {% endif %}
    {{ return('model.profit_targeting.' in selected_resources | join(' ')) }}
{% endmacro %}

{% macro vars_fingerprint() %}
    {% set values = [] %}
    {% for name, spec in profit_targeting.var_catalogue().items() %}
        {% do values.append(
            profit_targeting.given_vars().get(name) if spec.kind == 'input'
            else profit_targeting.parse_value(var(name, none), spec).value
        ) %}
    {% endfor %}
    {{ return(local_md5(values | string)) }}
{% endmacro %}

{# A retry keeps the tables that the failed run built, so new vars would reach only some of them. #}
{% macro check_retry_keeps_vars() %}
    {% set settings = profit_targeting.stored_relation('int_targeting__settings') if profit_targeting.is_retry() %}
    {% for built in (run_query('select * from ' ~ settings) if settings else []) %}
        {% if built.get('vars_fingerprint') != profit_targeting.vars_fingerprint() %}
            {% do profit_targeting.fail(
                'No list went out: dbt retry keeps the tables that the failed run built, and that run had other vars.'
                ~ ' Run dbt build with the new ones.'
            ) %}
        {% endif %}
    {% endfor %}
    {{ return('') }}
{% endmacro %}
