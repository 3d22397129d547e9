{# Some events have no customer or no readable time. GA4's rows without consent raise no warning. #}
{% macro rejected_events_check() %}
{% call profit_targeting.health_check('rejected_events', cure=
    'Look them up in targeting__rejected_events, and correct them at the source.'
) %}

select concat(
    count(*), ' events were set aside: ', count(*) filter (where reason = 'no_customer'), ' with no customer, ',
    count(*) filter (where reason = 'placeholder_id'), ' with a placeholder for an id and ',
    count(*) filter (where reason = 'unreadable_time'), ' with an unreadable time.'
) as finding
from {{ ref('profit_targeting', 'targeting__rejected_events') }}
where reason <> 'no_consent'
having count(*) > 0

{% endcall %}
{% endmacro %}
