{# An offer's recorded discounts are far from what its terms imply, as with a one-use code or one
   that few redeem. #}
{% macro recorded_discounts_check() %}
{% call profit_targeting.health_check('recorded_discounts', cure=
    'If the terms were different, state them in targeting_tested_offers, with uses or'
    ' valid_days where they apply. A stated redemption_rate replaces the measured cost.'
) %}

with differing as (
    select concat(
        chr(39), measured.arm, chr(39), ' cost ', {{ profit_targeting.shown_number('greatest(measured.ratio, 0)') }},
        ' times what its terms imply',
        case when measured.is_measured then ', and is priced by its recorded cost' else ', too little to trust, so it is priced by its terms' end
    ) as offer
    from {{ ref('profit_targeting', 'int_targeting__measured_discounts') }} as measured
    inner join ({{ profit_targeting.select_offers(profit_targeting.terms_by_arm()) }}) as offers on measured.arm = offers.arm
    where
        offers.is_enabled
        and not offers.states_redemption
        and abs(measured.ratio - 1) > greatest(0.2, 3 * measured.ratio_error)
    union all
    select concat(
        chr(39), measured.arm, chr(39), ' cost ', {{ profit_targeting.shown_number('measured.own_discount') }},
        ' a contact, but has no discount in targeting_offers, so the rule prices it without one'
    ) as offer
    from {{ ref('profit_targeting', 'int_targeting__measured_discounts') }} as measured
    inner join ({{ profit_targeting.select_offers(profit_targeting.terms_by_arm()) }}) as offers on measured.arm = offers.arm
    where
        offers.is_enabled
        and offers.discount_text = '{}'
        and measured.ratio is null
        and measured.own_discount > greatest(0.5 * measured.usual_discount, 3 * measured.own_discount_error)
)

select concat('By the recorded discounts, ', {{ profit_targeting.sorted_concat('offer', '; ') }}, '.') as finding
from differing
having count(*) > 0

{% endcall %}
{% endmacro %}
