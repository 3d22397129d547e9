{# Tables that are loaded in whole days of their column event_date: a pre-hook drops the days to
   be loaded again, and the model appends. On DuckDB the two are one transaction. On Spark, a
   table whose latest days are missing is only one that has some catching up to do. #}
{% macro daily_table_config(plan_macro) %}
    {% do config(
        materialized='incremental',
        incremental_strategy='append',
        on_schema_change='sync_all_columns',
        pre_hook='{{ profit_targeting.drop_days(profit_targeting.' ~ plan_macro ~ '()) }}',
    ) %}
    {% do profit_targeting.store_by_day('event_date') %}
    {{ return('') }}
{% endmacro %}

{# Lets a night write only its own days. #}
{% macro store_by_day(day) %}
    {% do adapter.dispatch('store_by_day', 'profit_targeting')(day) %}
{% endmacro %}

{% macro default__store_by_day(day) %}
{% endmacro %}

{% macro spark__store_by_day(day) %}
    {% do config(partition_by=day) %}
{% endmacro %}

{% macro drop_days(plan) %}
    {% if not (profit_targeting.is_building() and is_incremental()) or plan.get('dropped_days') == [] %}
        {{ return('') }}
    {% endif %}
    {% set condition = profit_targeting.on_days(plan.dropped_days) if plan.first_day else 'true' %}
    {{ return(adapter.dispatch('drop_days', 'profit_targeting')(condition)) }}
{% endmacro %}

{% macro default__drop_days(condition) -%}
    delete from {{ this }} where {{ condition }}
{%- endmacro %}

{% macro spark__drop_days(condition) %}
    {% do adapter.delete_rows(this, condition) %}
    {{ return('') }}
{% endmacro %}

{% macro on_days(days, day='event_date') -%}
    {% if days %}{{ day }} in (date '{{ days | join("', date '") }}'){% else %}false{% endif %}
{%- endmacro %}
