{# Stops the build with one message and no traceback. #}
{% macro fail(message) %}
    {% do exceptions.raise_compiler_error(message) %}
{% endmacro %}

{% macro warn(message) %}
    {% do log('Warning: ' ~ message, info=true) %}
{% endmacro %}

{# The post-hook of a Python model that reports bad input in its `error` column. #}
{% macro fail_on_error_row() %}
    {% if profit_targeting.is_building() %}
        {% for row in run_query('select error from ' ~ this ~ ' where error is not null limit 1') %}
            {% do profit_targeting.fail(row[0]) %}
        {% endfor %}
    {% endif %}
{% endmacro %}
