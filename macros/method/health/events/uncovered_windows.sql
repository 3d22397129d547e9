{# Windows that are kept closed before the first order, or no order is from any of their customers. #}
{% macro uncovered_windows_check() %}
{% call profit_targeting.health_check('uncovered_windows', cure=
    'Supply all orders since the first decision, with the same customer ids.'
) %}

with windows as (
    {% if profit_targeting.decides_from_events() %}
    select customer_id, window_end from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
    where status = 'kept'
    {% else %}
    select customer_id, window_end from ({{ profit_targeting.logged_windows() }}) as logged
    where
        window_end <= {{ profit_targeting.cut_off() }}
        and not {{ profit_targeting.touches_missing_days('logged.decided_at', 'logged.window_end') }}
    {% endif %}
),

buyers as (
    select credited_to as customer_id, min(ordered_at) as first_ordered_at
    from {{ profit_targeting.credited_orders() }} as orders
    group by credited_to
),

coverage as (
    select
        count(*) as windows,
        count(buyers.customer_id) as of_buyers,
        count(*) filter (where windows.window_end <= earliest.ordered_at) as before_the_orders
    from windows
    cross join (select min(first_ordered_at) as ordered_at from buyers) as earliest
    left join buyers on windows.customer_id = buyers.customer_id
)

select concat(
    case
        when before_the_orders > 0 then concat(before_the_orders, ' past decisions closed before the first order')
        else 'No order is from a customer who was decided on'
    end,
    '. Nothing shows that days are missing, so those windows are kept, with nothing bought.'
) as finding
from coverage
where before_the_orders > 0 or (windows > 0 and of_buyers = 0)

{% endcall %}
{% endmacro %}
