{# One number for a set of distinct rows, whatever their order. Compare it within one engine only. #}
{% macro fingerprint(expressions) -%}
    bit_xor({{ adapter.dispatch('row_hash', 'profit_targeting')(expressions) }})
{%- endmacro %}

{% macro default__row_hash(expressions) -%}
    hash(hash({{ expressions | join(', ') }}))
{%- endmacro %}

{% macro spark__row_hash(expressions) -%}
    xxhash64({{ expressions | join(', ') }})
{%- endmacro %}
