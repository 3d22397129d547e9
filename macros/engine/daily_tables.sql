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
    {% do adapter.dispatch('partition_by_day', 'profit_targeting')() %}
    {{ return('') }}
{% endmacro %}

{% macro default__partition_by_day() %}
{% endmacro %}

{% macro spark__partition_by_day() %}
    {% do config(partition_by=['event_date']) %}
{% endmacro %}

{% macro drop_days(plan) %}
    {% if not (profit_targeting.is_building() and is_incremental()) %}
        {{ return('') }}
    {% elif plan.first_day is none %}
        {{ return('truncate table ' ~ this) }}
    {% endif %}
    {{ return(adapter.dispatch('drop_days', 'profit_targeting')(plan.dropped_days) if plan.dropped_days else '') }}
{% endmacro %}

{% macro default__drop_days(days) -%}
    delete from {{ this }}
    where event_date >= date '{{ days | min }}' and event_date in (date '{{ days | join("', date '") }}')
{%- endmacro %}

{% macro spark__drop_days(days) -%}
    alter table {{ this }} drop if exists
    {% for day in days | sort(reverse=true) -%}
        partition (event_date = '{{ day }}'){{ ', ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
