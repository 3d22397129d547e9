{# The rule would have lost money on the past campaign. #}
{% macro backtest_loss_check() %}
{% call profit_targeting.health_check('backtest_loss', cure=
    'Do not rely on the expected profit. Raise targeting_min_roas, try a cheaper offer, or'
    ' keep a larger holdout until there is more data.'
) %}

select concat(
    'On the past campaign the rule would have lost ', {{ profit_targeting.shown_number('-incremental_profit') }},
    ' (95% interval of its profit: ', {{ profit_targeting.shown_number('lower') }}, ' to ', {{ profit_targeting.shown_number('upper') }}, ').'
) as finding
from {{ ref('profit_targeting', 'targeting__policy_comparison') }}
where is_in_use and policy = 'analytical' and incremental_profit < 0

{% endcall %}
{% endmacro %}
