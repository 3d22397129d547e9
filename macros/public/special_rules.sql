{# The rule's special cases in Haupt and Lessmann (arXiv:2003.06271), section 3.1, for users' own
   queries. Arguments are SQL. The paper's values are margin; here they are revenue, so the margin
   rate appears, and a rate of 1 gives the paper's equations. #}

{% macro rule_without_contact_cost(p0, p1, v0, v1, margin_rate, discount_amount) -%}
    (({{ p1 }}) * (({{ margin_rate }}) * ({{ v1 }}) - ({{ discount_amount }})) > ({{ p0 }}) * ({{ margin_rate }}) * ({{ v0 }}))
{%- endmacro %}

{% macro rule_for_percentage_coupon(tau, p1, v1, margin_rate, discount_rate) -%}
    (({{ margin_rate }}) * ({{ tau }}) > ({{ p1 }}) * ({{ discount_rate }}) * ({{ v1 }}))
{%- endmacro %}

{% macro rule_for_percentage_coupon_without_basket_effect(p0, p1, margin_rate, discount_rate) -%}
    (({{ p1 }}) * (({{ margin_rate }}) - ({{ discount_rate }})) > ({{ p0 }}) * ({{ margin_rate }}))
{%- endmacro %}

{% macro rule_for_catalogue(tau, margin_rate, contact_cost) -%}
    (({{ margin_rate }}) * ({{ tau }}) > ({{ contact_cost }}))
{%- endmacro %}

{# The paper divides by the value, which may be 0. #}
{% macro rule_for_known_value(p0, p1, value, margin_rate, contact_cost) -%}
    {{ profit_targeting.rule_for_catalogue('((' ~ p1 ~ ') - (' ~ p0 ~ ')) * (' ~ value ~ ')', margin_rate, contact_cost) }}
{%- endmacro %}
