{# The priced discount is not the tested one, in the list or in a scenario. #}
{% macro untested_discount_check() %}
{% call profit_targeting.health_check('untested_discount', cure=
    'Test the new discount before you rely on this profit.'
) %}

with priced as (
    select arm, discount_text, is_enabled, '' as place from {{ ref('profit_targeting', 'int_targeting__offers') }}
    {% for name, overrides in profit_targeting.scenarios().items() %}
    union all
    select arm, discount_text, is_enabled, {{ profit_targeting.sql_text(' in the scenario ' ~ name) }} as place
    from ({{ profit_targeting.select_offers(profit_targeting.terms_by_arm(overrides)) }}) as scenario_{{ loop.index }}
    {% endfor %}
),

untested as (
    select concat(priced.arm, priced.place, ' is priced as ', priced.discount_text, ' but was tested as ', tested.discount_text) as offer
    from priced
    inner join ({{ profit_targeting.select_offers(profit_targeting.tested_terms_by_arm()) }}) as tested on priced.arm = tested.arm
    where priced.is_enabled and priced.discount_text <> tested.discount_text
)

select concat(
    {{ profit_targeting.sorted_concat('offer', '; ') }},
    '. The response was learned for the tested discount, and only the cost follows the new one.'
) as finding
from untested
having count(*) > 0

{% endcall %}
{% endmacro %}
