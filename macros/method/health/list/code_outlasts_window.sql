{# An offer's code can be used after its outcome window has closed. #}
{% macro code_outlasts_window_check() %}
{% call profit_targeting.health_check('code_outlasts_window', cure=
    "Raise targeting_attribution_days to the offer's valid_days."
) %}

select concat(
    'The valid_days of ', {{ profit_targeting.quoted_list('arm') }}, ' reach beyond the outcome window,',
    ' so later orders with the code and their discounts are not counted.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__offers') }}
where is_enabled and valid_days > {{ profit_targeting.setting('attribution_days') }} and {{ profit_targeting.has_orders() | lower }}
having count(*) > 0

{% endcall %}
{% endmacro %}
