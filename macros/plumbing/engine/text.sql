{# An aggregate: the texts, sorted and joined. Null where there are none. #}
{% macro sorted_concat(expression, separator) -%}
    {{ adapter.dispatch('joined', 'profit_targeting')(expression, profit_targeting.sql_text(separator)) }}
{%- endmacro %}

{% macro default__joined(expression, separator) -%}
    string_agg({{ expression }}, {{ separator }} order by {{ expression }})
{%- endmacro %}

{% macro spark__joined(expression, separator) -%}
    nullif(array_join(array_sort(collect_list({{ expression }})), {{ separator }}), '')
{%- endmacro %}

{# A text as a quoted JSON string. #}
{% macro json_string(expression) -%}
    {{ adapter.dispatch('json_string', 'profit_targeting')(expression) }}
{%- endmacro %}

{% macro default__json_string(expression) -%}
    cast(to_json({{ expression }}) as string)
{%- endmacro %}

{% macro spark__json_string(expression) -%}
    substring(to_json(array({{ expression }})), 2, length(to_json(array({{ expression }}))) - 2)
{%- endmacro %}

{# A number for a message, to two decimals. #}
{% macro shown_number(expression) -%}
    cast(try_cast({{ expression }} as decimal(30, 2)) as string)
{%- endmacro %}

{# The number under a key of a JSON object, or null. #}
{% macro json_number(json, key) -%}
    {{ adapter.dispatch('json_number', 'profit_targeting')(json, key) }}
{%- endmacro %}

{% macro default__json_number(json, key) -%}
    map_extract_value(from_json({{ json }}, '"map(varchar, double)"'), {{ key }})
{%- endmacro %}

{% macro spark__json_number(json, key) -%}
    try_element_at(from_json({{ json }}, 'map<string, double>'), {{ key }})
{%- endmacro %}
