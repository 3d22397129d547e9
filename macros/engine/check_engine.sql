{% macro check_engine() %}
    {{ return(adapter.dispatch('check_engine', 'profit_targeting')()) }}
{% endmacro %}

{% macro default__check_engine() %}
    {% do profit_targeting.fail(
        "profit_targeting runs on DuckDB and Spark, and this target's adapter is '" ~ target.type
        ~ "'. Choose a target of type duckdb, or leave the package out with --exclude package:profit_targeting."
    ) %}
{% endmacro %}

{% macro duckdb__check_engine() %}
{% endmacro %}

{% macro spark__check_engine() %}
{% endmacro %}
