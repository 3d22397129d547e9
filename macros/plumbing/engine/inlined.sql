{# After `as` in a CTE: read a large, cheap CTE twice instead of holding it in memory. #}
{% macro inlined() -%}
    {{ adapter.dispatch('inlined', 'profit_targeting')() }}
{%- endmacro %}

{% macro default__inlined() -%}
    not materialized
{%- endmacro %}

{% macro spark__inlined() -%}
{%- endmacro %}
