{# An offer's expected profit is less than its fixed cost. #}
{% macro fixed_cost_check() %}
{% call profit_targeting.health_check('fixed_cost', cure=
    'Withdraw such an offer with enabled: false.'
) %}

with unrecovered as (
    select concat(
        offers.arm, ' (', {{ profit_targeting.shown_number('sum(draws.expected_profit)') }},
        ' against ', {{ profit_targeting.shown_number('offers.fixed_cost') }}, ')'
    ) as offer
    from {{ ref('profit_targeting', 'int_targeting__offers') }} as offers
    inner join {{ ref('profit_targeting', 'int_targeting__draws') }} as draws on offers.arm = draws.arm
    where offers.fixed_cost > 0
    group by offers.arm, offers.fixed_cost
    having sum(draws.expected_profit) < offers.fixed_cost
)

select concat('Expected profit does not earn back the fixed cost of ', {{ profit_targeting.sorted_concat('offer', ', ') }}, '.') as finding
from unrecovered
having count(*) > 0

{% endcall %}
{% endmacro %}
