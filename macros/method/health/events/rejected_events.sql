{# Some events have no customer or no readable time. #}
{% macro rejected_events_check() %}
{% call profit_targeting.health_check('rejected_events', cure=
    'Look them up in targeting__rejected_events, and correct them at the source.'
) %}

select concat(
    count(*), ' events were set aside: ', count(*) filter (where reason = 'no_customer'), ' with no customer and ',
    count(*) filter (where reason = 'unreadable_time'), ' with an unreadable time.'
) as finding
from {{ ref('profit_targeting', 'targeting__rejected_events') }}
having count(*) > 0

{% endcall %}
{% endmacro %}
