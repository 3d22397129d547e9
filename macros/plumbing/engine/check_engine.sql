{% macro check_engine() %}
    {{ return(adapter.dispatch('check_engine', 'profit_targeting')()) }}
{% endmacro %}

{% macro default__check_engine() %}
    {% do profit_targeting.fail(
        "profit_targeting runs on DuckDB and Spark, and this target's adapter is '" ~ target.type
        ~ "'. Choose a target of type duckdb or targeting_spark, or leave the package out with --exclude package:profit_targeting."
    ) %}
{% endmacro %}

{% macro duckdb__check_engine() %}
{% endmacro %}

{% macro spark__check_engine() %}
    {% do profit_targeting.fail(
        "This target's adapter is '" ~ target.type ~ "', and on Spark profit_targeting needs its own, which runs Python models"
        ~ ' in the session. Run pip install "dbt-profit-targeting[spark]" and set `type: targeting_spark` in the profile.'
    ) %}
{% endmacro %}

{# The adapter itself reports a missing extra or a missing Java. #}
{% macro targeting_spark__check_engine() %}
    {% for schema in graph.nodes.values() | selectattr('package_name', '==', 'profit_targeting') | map(attribute='schema') | unique %}
        {% do adapter.refuse_lost_tables(schema) %}
    {% endfor %}
{% endmacro %}
