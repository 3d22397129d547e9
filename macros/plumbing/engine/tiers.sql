{# Tiers are stored as JSON text, and parsed once per offer. #}
{% macro parse_tiers(json) -%}
    {{ adapter.dispatch('parse_tiers', 'profit_targeting')(json) }}
{%- endmacro %}

{% macro default__parse_tiers(json) -%}
    from_json({{ json }}, '[{"min_order_value": "double", "discount_amount": "double", "discount_rate": "double"}]')
{%- endmacro %}

{% macro spark__parse_tiers(json) -%}
    from_json({{ json }}, 'array<struct<min_order_value: double, discount_amount: double, discount_rate: double>>')
{%- endmacro %}

{# The value of an expression in `tier`, for the last tier where it is not null. #}
{% macro last_tier_value(tier_list, expression) -%}
    {{ adapter.dispatch('last_tier_value', 'profit_targeting')(tier_list, expression) }}
{%- endmacro %}

{% macro default__last_tier_value(tier_list, expression) -%}
    list_last(list_filter(list_transform({{ tier_list }}, lambda tier: {{ expression }}), lambda item: item is not null))
{%- endmacro %}

{% macro spark__last_tier_value(tier_list, expression) -%}
    try_element_at(array_compact(transform({{ tier_list }}, tier -> {{ expression }})), -1)
{%- endmacro %}
