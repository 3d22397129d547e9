{# Some purchases are in a currency that has no rate, so GA4's own value in dollars is used. #}
{% macro dollar_values_check() %}
{% call profit_targeting.health_check('dollar_values', cure=
    'Name the currency of your costs in targeting_currency, and give the rates of the others in'
    ' targeting_currency_rates.'
) %}

{% set own = profit_targeting.own_currency() %}
{% if not own %}
    {% set meaning = '. All orders are therefore in USD, and your costs, discounts and budget are taken as USD too.' %}
{% elif own == 'USD' %}
    {% set meaning = '.' %}
{% elif 'USD' in profit_targeting.currency_rates() %}
    {% set meaning = ', turned into ' ~ own ~ ' at your rate for USD.' %}
{% else %}
    {% set meaning = ', turned into ' ~ own ~ ' at the rate of your first order in ' ~ own ~ '.' %}
{% endif %}

select concat(
    sum(amounts), ' amounts in ', {{ profit_targeting.sorted_concat("coalesce(currency, 'no named currency')", ', ') }},
    {{ profit_targeting.sql_text(" count at GA4's value in US dollars" ~ meaning) }}
) as finding
from ({{ profit_targeting.currency_use('orders') }}) as used
where conversion = 'dollars'
having count(*) > 0

{% endcall %}
{% endmacro %}
