{# In a select list: one row for each whole number from `first` to `last`, which is not smaller. #}
{% macro each_number(first, last) -%}
    {{ adapter.dispatch('each_number', 'profit_targeting')(first, last) }}
{%- endmacro %}

{% macro default__each_number(first, last) -%}
    unnest(generate_series({{ first }}, {{ last }}))
{%- endmacro %}

{% macro spark__each_number(first, last) -%}
    explode(sequence({{ first }}, {{ last }}))
{%- endmacro %}
