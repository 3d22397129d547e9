{# History is only ever added to: by rows, or by whole days where `day` names the date column. #}
{% macro history_config(day=none) %}
    {% do config(materialized='incremental', full_refresh=false, on_schema_change='append_new_columns') %}
    {% if day is none %}
        {% do config(incremental_strategy='append') %}
    {% else %}
        {% do adapter.dispatch('replace_days_config', 'profit_targeting')(day) %}
    {% endif %}
    {{ return('') }}
{% endmacro %}

{% macro default__replace_days_config(day) %}
    {% do config(incremental_strategy='delete+insert', unique_key=day) %}
{% endmacro %}

{% macro spark__replace_days_config(day) %}
    {% do config(incremental_strategy='insert_overwrite', partition_by=[day]) %}
{% endmacro %}
