{# In a list of {key, value}, the value of the first entry with this key. #}
{% macro keyed_value(entries, key) -%}
    {{ adapter.dispatch('keyed_value', 'profit_targeting')(entries, profit_targeting.sql_text(key)) }}
{%- endmacro %}

{% macro default__keyed_value(entries, key) -%}
    list_extract({{ entries }}, list_position(list_transform({{ entries }}, lambda entry: entry.key), {{ key }})).value
{%- endmacro %}

{% macro spark__keyed_value(entries, key) -%}
    try_element_at(filter({{ entries }}, entry -> entry.key = {{ key }}), 1).value
{%- endmacro %}
