{# A hash of a row's values. It differs between engines. #}
{% macro content_hash(columns) -%}
    {{ adapter.dispatch('row_hash', 'profit_targeting')(columns) }}
{%- endmacro %}

{# An aggregate that changes with the rows, whatever their order, even where rows repeat. #}
{% macro content_fingerprint(columns) -%}
    concat(count(*), ':', sum({{ profit_targeting.content_hash(columns) }} % 2147483647))
{%- endmacro %}
