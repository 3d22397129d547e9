{# The orders end well before the run date. #}
{% macro stale_orders_check() %}
{% call profit_targeting.health_check('stale_orders', cure=
    'Bring targeting_orders up to date, or map your purchase event in targeting_event_types.'
) %}

select concat(
    coalesce('The last order is from ' || cast(last_order_day as string), 'There is no order before the run date'),
    ', so later windows count as no purchase.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__data_span') }}
where
    last_order_day is null
    or (days_without_orders >= {{ profit_targeting.setting('stale_days') }} and days_without_orders > coalesce(days_without_events, 0))

{% endcall %}
{% endmacro %}
