{# Some rows of the campaign have no margin rate. #}
{% macro backtest_margin_check() %}
{% call profit_targeting.health_check('backtest_margin', cure=
    'Fill the column, or set targeting_margin_rate for them.'
) %}

select concat(
    count(distinct unit_id), ' rows of the campaign have no margin rate, so the backtest counts no profit for them.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__backtest_gains') }}
where gain is null
having count(*) > 0

{% endcall %}
{% endmacro %}
