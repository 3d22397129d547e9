{# What an offer costs. The columns of int_targeting__offers must be in scope, unqualified. #}

{% macro is_plain_offer() -%}
    (min_order_value is null and max_discount is null and tiers is null)
{%- endmacro %}

{# `amounts` is 0 for an order to which only the offer's rates still apply. #}
{% macro plain_discount(basket, terms='', amounts='1') -%}
    ({{ amounts }} * {{ terms }}discount_amount + {{ terms }}discount_rate * {{ basket }})
{%- endmacro %}

{# The discount on one basket, if the code is used. #}
{% macro discount_on(basket, amounts='1') -%}
    {%- set plain = profit_targeting.plain_discount(basket, amounts=amounts) -%}
    {%- set tier_discount -%}
        case when {{ basket }} >= tier.min_order_value then {{ profit_targeting.plain_discount(basket, 'tier.', amounts) }} end
    {%- endset -%}
    case
        when {{ profit_targeting.is_plain_offer() }} then {{ plain }}
        when {{ basket }} < min_order_value then 0
        when tiers is null then least({{ basket }}, max_discount, {{ plain }})
        else least({{ basket }}, max_discount, coalesce({{ profit_targeting.last_tier_value('tier_list', tier_discount) }}, 0))
    end
{%- endmacro %}

{% macro basket_qualifies(basket) -%}
    (
        {{ basket }} >= coalesce(min_order_value, 0)
        and (tiers is null or {{ profit_targeting.discount_on(basket) }} > 0)
    )
{%- endmacro %}

{# The paper's k + p1 * (d + r * v1), with the mean discount in the bracket. #}
{% macro expected_cost(pay_probability, mean_discount) -%}
    (contact_cost + {{ pay_probability }} * {{ mean_discount }})
{%- endmacro %}
