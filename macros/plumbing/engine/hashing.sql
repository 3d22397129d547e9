{# A number in [0, 1) that follows from a text, and is the same on every engine. #}
{% macro uniform(text_expression) -%}
    {%- set digits = 'substring(md5(' ~ text_expression ~ '), 1, 13)' -%}
    ({{ adapter.dispatch('from_hex', 'profit_targeting')(digits) }} / {{ profit_targeting.sql_number(16 ** 13) }})
{%- endmacro %}

{% macro default__from_hex(digits) -%}
    cast('0x' || {{ digits }} as bigint)
{%- endmacro %}

{% macro spark__from_hex(digits) -%}
    cast(conv({{ digits }}, 16, 10) as bigint)
{%- endmacro %}
