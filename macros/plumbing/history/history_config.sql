{# History is only ever added to: by rows, or by whole days where `day` names the date column. #}
{% macro history_config(day=none) %}
    {% do config(materialized='incremental', full_refresh=false, on_schema_change='append_new_columns') %}
    {% if day is none %}
        {% do config(incremental_strategy='append') %}
    {% else %}
        {% do config(incremental_strategy='delete+insert', unique_key=day) %}
        {% do profit_targeting.store_by_day(day) %}
    {% endif %}
    {{ return('') }}
{% endmacro %}
