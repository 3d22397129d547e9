{# `cap`, from int_targeting__order_cap, must be in scope. #}
{% macro excess_over_cap(value) -%}
    greatest({{ value }} - cap, 0)
{%- endmacro %}

{# The part of an order above the cap counts as breaking even: it adds no margin, and the discount that
   it drew is spent but not set against the profit. Otherwise one order would decide through its discount. #}
{% macro discount_on_excess(discount, fixed_amount, excess_share) -%}
    (greatest({{ discount }} - {{ fixed_amount }}, 0) * {{ excess_share }})
{%- endmacro %}
