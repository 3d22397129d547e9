{# Runs before any model, so that every mistake in the vars is reported at once. #}
{% macro preflight() %}
    {% if not execute or flags.WHICH not in ['build', 'run', 'retry'] %}
        {{ return('') }}
    {% endif %}

    {% if not profit_targeting.is_active() %}
        {% do log(
            'profit_targeting builds nothing until you set the var targeting_campaign or targeting_events. '
            ~ profit_targeting.unknown_var_mistakes() | join(' '), info=true
        ) %}
        {{ return('') }}
    {% endif %}
    {% if not profit_targeting.is_package_selected() %}
        {{ return('') }}
    {% endif %}

    {% do profit_targeting.check_engine() %}
    {% set mistakes = profit_targeting.var_mistakes() %}
    {% if mistakes %}
        {{ return(profit_targeting.stop_the_build(
            'Nothing was built. Mend ' ~ ('this' if mistakes | length == 1 else 'these') ~ ' in the vars:\n- ' ~ mistakes | join('\n- ')
        )) }}
    {% endif %}
    {% set dangers = profit_targeting.history_dangers() %}
    {% if dangers %}
        {{ return(profit_targeting.stop_the_build(dangers[0])) }}
    {% endif %}
    {% do profit_targeting.drop_demo_history() %}
    {{ return('') }}
{% endmacro %}

{# dbt records a hook whose SQL fails, but not one that raises, after which `dbt retry` would repeat
   an older run. Failing SQL stops the models only under this flag of the root project. #}
{% macro stop_the_build(message) %}
    {% if not invocation_args_dict.get('skip_nodes_if_on_run_start_fails') %}
        {% do profit_targeting.fail(message) %}
    {% endif %}
    {{ return('select ' ~ ('error' if target.type == 'duckdb' else 'raise_error') ~ '(' ~ profit_targeting.sql_text(message) ~ ')') }}
{% endmacro %}
