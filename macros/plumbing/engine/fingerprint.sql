{# One number for a set of distinct rows, whatever their order. Compare it within one engine only. #}
{% macro fingerprint(expressions) -%}
    bit_xor({{ profit_targeting.row_hash(expressions) }})
{%- endmacro %}

{% macro row_hash(expressions) -%}
    {{ adapter.dispatch('row_hash', 'profit_targeting')(expressions) }}
{%- endmacro %}

{% macro default__row_hash(expressions) -%}
    hash(hash({{ expressions | join(', ') }}))
{%- endmacro %}

{# Spark's hash skips nulls, so (1, null) would equal (null, 1). #}
{% macro spark__row_hash(expressions) -%}
    xxhash64({{ expressions | join(', 0, ') }})
{%- endmacro %}

{# An aggregate that changes with the rows, whatever their order, even where rows repeat. #}
{% macro content_fingerprint(columns) -%}
    concat(count(*), ':', {{ profit_targeting.sum_of_hashes(columns, modulus=2147483647) }})
{%- endmacro %}

{# A sum, since in a bit_xor two copies of a row would cancel. The modulus keeps it from overflowing.
   Such sums are stored, so a caller's modulus never changes. #}
{% macro sum_of_hashes(columns, modulus) -%}
    sum({{ profit_targeting.row_hash(columns) }} % {{ modulus }})
{%- endmacro %}
