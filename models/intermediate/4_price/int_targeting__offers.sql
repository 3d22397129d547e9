{{ config(enabled=profit_targeting.is_active()) }}

{# A what-if does not rebuild the arms, whose own check would catch a wrong name. #}
{% set arms = ref('profit_targeting', 'int_targeting__arms') %}
{% if profit_targeting.is_building() %}
    {% do profit_targeting.check_offer_names(arms) %}
{% endif %}

{{ profit_targeting.offers_with_measured_costs(profit_targeting.terms_by_arm()) }}
