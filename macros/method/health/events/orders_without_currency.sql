{# Orders come in several currencies, and some name none, as the stored events of older releases do. #}
{% macro orders_without_currency_check() %}
{% call profit_targeting.health_check('orders_without_currency', cure=
    'Give each order its currency. For stored events, bring back their files and build with --full-refresh.'
) %}

with amounts as (
    select
        count(distinct currency) as currencies,
        count(*) filter (where currency is null and conversion = 'rate') as unnamed,
        sum(case when currency is null and conversion = 'rate' then value end) as money
    from {{ ref('profit_targeting', 'stg_targeting__order_rows') }}
    where kind is not null
)

select concat(
    'The orders come in ', currencies, ' currencies, and ', unnamed, ' amounts that add up to ',
    {{ profit_targeting.shown_number('money') }}, ' name none. They count as your own currency, which some may not be.'
) as finding
from amounts
where currencies > 1 and unnamed > 0

{% endcall %}
{% endmacro %}
