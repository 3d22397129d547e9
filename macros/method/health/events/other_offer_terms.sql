{# Some logged decisions promised other terms than today's. #}
{% macro other_offer_terms_check() %}
{% call profit_targeting.health_check('other_offer_terms', cure=
    'Set targeting_pool_other_terms: false to leave them out.'
) %}

select concat(
    count(*), ' logged decisions were made under other offer terms than are in force, and are pooled with the rest.',
    ' Customers may answer the new terms differently.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
where status = 'kept' and has_other_terms
having count(*) > 0

{% endcall %}
{% endmacro %}
