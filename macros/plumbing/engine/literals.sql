{# Users' values as SQL. Every one goes through here, so that text stays text. #}

{% macro sql_text(value) -%}
    {%- if value is none -%}
        cast(null as string)
    {%- else -%}
        {{ adapter.dispatch('sql_text', 'profit_targeting')(value | string) }}
    {%- endif -%}
{%- endmacro %}

{% macro default__sql_text(value) -%}
    '{{ value.replace("'", "''") }}'
{%- endmacro %}

{% macro spark__sql_text(value) -%}
    '{{ value.replace("\\", "\\\\").replace("'", "\\'").replace("$", "\\u0024") }}'
{%- endmacro %}

{% macro sql_identifier(name) -%}
    {{ adapter.dispatch('sql_identifier', 'profit_targeting')(name | string) }}
{%- endmacro %}

{% macro default__sql_identifier(name) -%}
    "{{ name.replace('"', '""') }}"
{%- endmacro %}

{% macro spark__sql_identifier(name) -%}
    `{{ name.replace('`', '``') }}`
{%- endmacro %}

{# A bare 0.3 is a decimal, and the engines round decimals differently. #}
{% macro sql_number(value) -%}
    cast({{ 'null' if value is none else "'" ~ value | float ~ "'" }} as double)
{%- endmacro %}

{% macro sql_date(value) -%}
    cast('{{ value }}' as date)
{%- endmacro %}

{% macro sql_timestamp(value) -%}
    cast('{{ value }}' as timestamp)
{%- endmacro %}

{# Money as a decimal, whose sum does not depend on the order of the rows. #}
{% macro as_decimal(amount, decimals=4) -%}
    try_cast({{ amount }} as decimal({{ 14 + decimals }}, {{ decimals }}))
{%- endmacro %}

{# An aggregate. A single amount stays exactly as it is. #}
{% macro sum_of_money(amount) -%}
    case
        when count({{ amount }}) = 1 then max({{ amount }})
        else cast(sum({{ profit_targeting.as_decimal(amount, 8) }}) as double)
    end
{%- endmacro %}
