{# The assignments show that some customers got another arm than the logged one. #}
{% macro sent_differs_from_list_check() %}
{% call profit_targeting.health_check('sent_differs_from_list', cure=
    'Send the list as it is, and put customers who must get nothing in'
    ' targeting_suppressions.'
) %}

select concat(
    count(*), ' customers were sent another arm than the list said. Training uses what was sent, which is fair only',
    ' if the changes were random.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
where is_overridden
having count(*) > 0

{% endcall %}
{% endmacro %}
