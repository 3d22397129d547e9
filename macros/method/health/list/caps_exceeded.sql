{# The list is over the budget or the contact cap. #}
{% macro caps_exceeded_check() %}
{% call profit_targeting.health_check('caps_exceeded', severity='error', cure=
    'Rebuild it whole, with one set of vars.'
) %}

with list as (
    select count(*) as contacts, coalesce(sum(expected_cost), 0) as expected_cost
    from {{ ref('profit_targeting', 'int_targeting__draws') }}
    where arm is not null
)

select concat(
    'The list has ', contacts, ' contacts that cost ', {{ profit_targeting.shown_number('expected_cost') }}, ', which is over a cap.'
) as finding
from list
cross join {{ ref('profit_targeting', 'int_targeting__settings') }} as settings
where expected_cost > budget + 1e-3 or contacts > max_contacts

{% endcall %}
{% endmacro %}
