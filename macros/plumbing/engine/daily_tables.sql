{# Tables that are loaded in whole days of their column event_date: a pre-hook drops the days to
   be loaded again, and the model appends. On DuckDB the two are one transaction. On Spark, a
   table whose latest days are missing is only one that has some catching up to do. #}
{% macro daily_table_config() %}
    {% do config(
        materialized='incremental',
        incremental_strategy='append',
        on_schema_change='sync_all_columns',
        pre_hook='{{ profit_targeting.drop_days() }}',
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

{# A comment in the model's SQL, from which the pre-hook reads the plan without making it again. #}
{% macro dropped_days_comment(plan) -%}
    -- Drops rows where {{ profit_targeting.on_days(plan.dropped_days) if plan.first_day else 'true' }}
    {{- ' or ' ~ plan.dropped_rows if plan.get('dropped_rows') }}
{% endmacro %}

{% macro drop_days() %}
    {% if not (profit_targeting.is_building() and is_incremental()) %}
        {{ return('') }}
    {% endif %}
    {% set condition = modules.re.search('-- Drops rows where (.*)', model.compiled_code).group(1) %}
    {{ return('' if condition == 'false' else adapter.dispatch('drop_days', 'profit_targeting')(condition)) }}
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
