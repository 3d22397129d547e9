{# Some rows of the campaign have a negative value. #}
{% macro refunds_check() %}
{% call profit_targeting.health_check('refunds', cure=
    'Net refunds against their orders to avoid this.'
) %}

select concat(
    count(*), ' rows of targeting_campaign have a negative value, down to ', min(given_value),
    '. Each is taken as a refund and counts as 0.'
) as finding
from (
    select {{ profit_targeting.input_value('campaign', 'value') }} as given_value
    from {{ profit_targeting.input_relation('campaign') }}
    where not {{ profit_targeting.is_after_cut_off() }}
) as campaign
where given_value < 0
having count(*) > 0

{% endcall %}
{% endmacro %}
