{# Some candidates are suppressed by an id that is written differently from theirs. #}
{% macro suppressions_near_miss_check() %}
{% call profit_targeting.health_check('suppressions_near_miss', severity='ok', cure=
    'If any of them is somebody else, give your customers ids that differ in more than letter case, leading zeros and punctuation.'
) %}

with customers as (
    select customer_id from {{ ref('profit_targeting', 'int_targeting__suppressed') }}
    group by customer_id
    having min(distance) = 1
)

select concat(
    'Customers who are suppressed only because their id nearly matches one in targeting_suppressions: ',
    count(*), ' [customer ', min(customer_id), '].'
) as finding
from customers
having count(*) > 0

{% endcall %}
{% endmacro %}
