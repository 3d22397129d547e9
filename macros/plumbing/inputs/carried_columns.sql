{# The columns of a relation that start with one of the prefixes, quoted. #}
{% macro columns_starting(relation, prefixes) %}
    {% set names = [] %}
    {% for column in adapter.get_columns_in_relation(relation) if execute %}
        {% for prefix in prefixes if column.name.startswith(prefix) %}
            {% do names.append(profit_targeting.sql_identifier(column.name)) %}
        {% endfor %}
    {% endfor %}
    {{ return(names) }}
{% endmacro %}
