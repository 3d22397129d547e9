{# The incremental strategy `reload_days`, for tables that are loaded in days of their event_date.

   1. The model makes its plan (load_plans.sql), and marks the stored rows that the plan outdates.
   2. It selects the new rows, from the plan's first day on.
   3. The strategy deletes the outdated rows and inserts the new ones.

   dbt's own delete+insert would keep a day that has lost all its rows, and cannot add to a day. #}

{% macro reload_days_config() %}
    {% do config(materialized='incremental', incremental_strategy='reload_days', on_schema_change='sync_all_columns') %}
    {% do profit_targeting.store_by_day('event_date') %}
    {{ return('') }}
{% endmacro %}

{% macro mark_outdated_rows(plan) %}
    {% if profit_targeting.is_building() %}
        {% set conditions = [profit_targeting.on_days(plan.dropped_days), plan.get('superseded_rows')] | select %}
        {% do profit_targeting.leave_for_materialization('outdated_rows', conditions | join(' or ') if plan.first_day else 'true') %}
    {% endif %}
    {{ return('') }}
{% endmacro %}

{# The condition of the delete. Under --empty nothing is loaded, so nothing may go. #}
{% macro outdated_rows() %}
    {{ return(profit_targeting.left_by_compilation('outdated_rows') if profit_targeting.is_building() else 'false') }}
{% endmacro %}

{# dbt finds a strategy by this name, and runs it in one transaction. Parquet tables have no
   `delete`, so on Spark the adapter's incremental materialization takes the same two steps. #}
{% macro get_incremental_reload_days_sql(arguments) %}
    delete from {{ arguments.target_relation }}
    where {{ profit_targeting.outdated_rows() }};

    {{ get_incremental_append_sql(arguments) }}
{% endmacro %}
