{# Lets a night write only its own days. #}
{% macro store_by_day(day) %}
    {% do adapter.dispatch('store_by_day', 'profit_targeting')(day) %}
{% endmacro %}

{% macro default__store_by_day(day) %}
{% endmacro %}

{% macro spark__store_by_day(day) %}
    {% do config(partition_by=day) %}
{% endmacro %}

{% macro on_days(days, day='event_date') -%}
    {% if days %}{{ day }} in (date '{{ days | join("', date '") }}'){% else %}false{% endif %}
{%- endmacro %}
