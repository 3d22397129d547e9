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
    {% if 'model.profit_targeting.' not in selected_resources | join(' ') %}
        {{ return('') }}
    {% endif %}

    {% do profit_targeting.check_engine() %}
    {% set mistakes = profit_targeting.var_mistakes() %}
    {% if mistakes %}
        {% do profit_targeting.fail(
            'Nothing was built. Mend ' ~ ('this' if mistakes | length == 1 else 'these') ~ ' in the vars:\n- ' ~ mistakes | join('\n- ')
        ) %}
    {% endif %}
    {% do profit_targeting.check_history() %}
    {{ return('') }}
{% endmacro %}
