{# targeting_offers names some offers and leaves another at no cost. #}
{% macro unpriced_offer_check() %}
{% call profit_targeting.health_check('unpriced_offer', cure=
    'Give its terms there, or withdraw it with enabled: false.'
) %}

select concat('targeting_offers does not name ', {{ profit_targeting.sorted_concat('arm', ', ') }}, ', which is therefore priced as free.') as finding
from {{ ref('profit_targeting', 'int_targeting__offers') }}
where
    is_enabled
    and {{ profit_targeting.setting('offers') | length }} > 0
    and lower(arm) not in {{ profit_targeting.sql_text_list(profit_targeting.terms_by_arm()) }}
    and contact_cost + discount_amount + discount_rate = 0
having count(*) > 0

{% endcall %}
{% endmacro %}
