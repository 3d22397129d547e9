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

{% macro replace_all(text, pattern, replacement='') -%}
    {{ adapter.dispatch('replace_all', 'profit_targeting')(text, profit_targeting.sql_text(pattern), profit_targeting.sql_text(replacement)) }}
{%- endmacro %}

{% macro default__replace_all(text, pattern, replacement) -%}
    regexp_replace({{ text }}, {{ pattern }}, {{ replacement }}, 'g')
{%- endmacro %}

{% macro spark__replace_all(text, pattern, replacement) -%}
    regexp_replace({{ text }}, {{ pattern }}, {{ replacement }})
{%- endmacro %}

{# In a select list: one row for each match. #}
{% macro each_match(text, pattern) -%}
    {{ adapter.dispatch('each_match', 'profit_targeting')(text, profit_targeting.sql_text(pattern)) }}
{%- endmacro %}

{% macro default__each_match(text, pattern) -%}
    unnest(regexp_extract_all({{ text }}, {{ pattern }}, 0))
{%- endmacro %}

{% macro spark__each_match(text, pattern) -%}
    explode(regexp_extract_all({{ text }}, {{ pattern }}, 0))
{%- endmacro %}
