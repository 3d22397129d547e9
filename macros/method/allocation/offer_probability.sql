{# A unit's probability of one offer, from the columns of the draws or of the decision log. #}
{% macro offer_probability(arm) -%}
    (random_offer_probability + case when lower(recommended_arm) = lower({{ arm }}) then rule_probability else 0 end)
{%- endmacro %}
