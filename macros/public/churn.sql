{# Retention campaigns, after Appendix A of Haupt and Lessmann (arXiv:2003.06271). Arguments are SQL.
   churn_rate is the paper's beta, save_rate its gamma and provoke_rate its lambda. #}

{% macro churn_p0(churn_rate) -%}
    (1 - ({{ churn_rate }}))
{%- endmacro %}

{% macro churn_p1(churn_rate, save_rate, provoke_rate=0) -%}
    (({{ churn_rate }}) * ({{ save_rate }}) + (1 - ({{ churn_rate }})) * (1 - ({{ provoke_rate }})))
{%- endmacro %}

{# The branches are: saved, lost anyway, provoked to leave, and staying anyway. As printed, the
   extended formula's branch probabilities do not sum to one; these do. #}
{% macro churn_profit(churn_rate, save_rate, value, discount_amount, contact_cost, provoke_rate=0) -%}
    (
        ({{ churn_rate }}) * ({{ save_rate }}) * (({{ value }}) - ({{ discount_amount }}) - ({{ contact_cost }}))
        - ({{ churn_rate }}) * (1 - ({{ save_rate }})) * ({{ contact_cost }})
        - (1 - ({{ churn_rate }})) * ({{ provoke_rate }}) * (({{ value }}) + ({{ contact_cost }}))
        - (1 - ({{ churn_rate }})) * (1 - ({{ provoke_rate }})) * (({{ discount_amount }}) + ({{ contact_cost }}))
    )
{%- endmacro %}

{% macro churn_profit_from_effect(effect, p1, value, discount_amount, contact_cost) -%}
    (({{ effect }}) * ({{ value }}) - ({{ p1 }}) * ({{ discount_amount }}) - ({{ contact_cost }}))
{%- endmacro %}

{% macro churn_campaign_profit(customers, fraction_targeted, profit_per_contact, fixed_cost=0) -%}
    (({{ customers }}) * ({{ fraction_targeted }}) * ({{ profit_per_contact }}) - ({{ fixed_cost }}))
{%- endmacro %}
