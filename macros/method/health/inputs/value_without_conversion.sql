{# Some rows of the campaign spent money and are marked as not having bought. #}
{% macro value_without_conversion_check() %}
{% call profit_targeting.health_check('value_without_conversion', cure=
    'If they are purchases, correct the converted column.'
) %}

select concat(count(*), ' rows of targeting_campaign have a value but no conversion, and count as 0.') as finding
from {{ profit_targeting.input_relation('campaign') }}
where
    not {{ profit_targeting.is_after_cut_off() }}
    and {{ profit_targeting.input_value('campaign', 'value') }} > 0
    and {{ profit_targeting.campaign_converted() }} = 0
having count(*) > 0

{% endcall %}
{% endmacro %}
