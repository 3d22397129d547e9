{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

with order_rows as {{ profit_targeting.inlined() }} (
    select
        *,
        fate = 'used' as is_used
    from {{ ref('profit_targeting', 'stg_targeting__order_rows') }}
    where kind is not null
),

-- A cancellation has no date, so `value` and `discount`, which features read, do not show it.
summed as (
    select
        order_id,
        customer_id,
        min(anonymous_id) as anonymous_id,
        min(source_session_id) as source_session_id,
        min(ordered_at) as ordered_at,
        {{ profit_targeting.sum_of_money('value') }} as value,
        {{ profit_targeting.sum_of_money('case when is_used then value end') }} as sold_value,
        {{ profit_targeting.sum_of_money(
            'case when is_used and is_wholly_refunded then value end'
        ) }} as refunded_lines,
        {{ profit_targeting.sum_of_money('case when not is_used then discount end') }}
            as cancelled_discount,
        {% for amount in ['discount', 'refunded'] %}
            {{ profit_targeting.sum_of_money(amount) }} as {{ amount }}_sum,
            max({{ amount }}) as {{ amount }}_max,
            -- Null for an order that cannot tell, having one line, equal lines or no such amount.
            case
                when min(coalesce({{ amount }}, 0)) < max({{ amount }}) then false
                when min(value) < max(value) and max({{ amount }}) > 0 then true
            end as repeats_{{ amount }},
        {% endfor %}
        count(*) as line_count,
        min(value) = max(value) as has_equal_lines,
        bool_or(is_used) as is_sold,
        bool_and(is_wholly_refunded or not is_used) as is_wholly_refunded,
        bool_or(has_other_values) as has_other_values
    from order_rows
    where kind = 'order'
    group by order_id, customer_id
),

-- An amount that is the same on all lines of every order is the order's, and counts once.
habits as (
    select
        count(repeats_discount) >= 3 and bool_and(repeats_discount) as is_discount_repeated,
        count(repeats_refunded) >= 3 and bool_and(repeats_refunded) as is_refunded_repeated
    from summed
),

orders as (
    select
        summed.*,
        case when habits.is_discount_repeated then summed.discount_max else summed.discount_sum end
            as discount,
        case
            when habits.is_discount_repeated then summed.discount_max
            else summed.discount_sum - coalesce(summed.cancelled_discount, 0)
        end as sold_discount,
        coalesce(
            case
                when habits.is_refunded_repeated then nullif(summed.refunded_max, 0)
                else nullif(summed.refunded_sum, 0)
            end,
            summed.refunded_lines
        ) as stated_refund,
        (habits.is_discount_repeated and summed.repeats_discount)
        or (habits.is_refunded_repeated and summed.repeats_refunded) as has_repeated_amount
    from summed
    cross join habits
),

refunds as (
    select
        kind,
        order_id,
        of_order,
        customer_id,
        ordered_at,
        min(anonymous_id) as anonymous_id,
        min(source_session_id) as source_session_id,
        {{ profit_targeting.sum_of_money('value') }} as value,
        {{ profit_targeting.sum_of_money('discount') }} as discount
    from order_rows
    where is_refund and not (is_wholly_refunded and is_used)
    group by kind, order_id, of_order, customer_id, ordered_at
),

refunded as (
    select
        of_order,
        customer_id,
        {{ profit_targeting.sum_of_money('value') }} as value,
        {{ profit_targeting.sum_of_money('discount') }} as discount,
        min(case when is_wholly_refunded then ordered_at end) as wholly_at
    from order_rows
    where is_refund and is_used
    group by of_order, customer_id
),

-- A status, the column `refunded` and a refund event without an amount say how much went back in
-- all. They imply a refund of whatever the order's own refund rows leave of that.
netted as (
    select
        orders.*,
        refunded.wholly_at,
        refunded.value as refunded_value,
        orders.sold_discount + coalesce(refunded.discount, 0) as remaining_discount,
        least(0, round(-coalesce(refunded.value, 0) - case
            when refunded.wholly_at is not null then coalesce(orders.sold_value, 0)
            else least(coalesce(orders.stated_refund, 0), coalesce(orders.sold_value, 0))
        end, 8)) as implied_value
    from orders
    left join refunded
        on orders.order_id = refunded.of_order and orders.customer_id = refunded.customer_id
),

-- A customer who got back all that they paid has returned the order, whatever its gross value.
settled as (
    select
        *,
        sold_value + coalesce(refunded_value, 0) + implied_value as remaining_value,
        not is_sold
        or wholly_at is not null
        or (is_wholly_refunded and coalesce(refunded_max, 0) = 0)
        or (
            (refunded_value is not null or implied_value < 0)
            and coalesce(sold_value, 0) + coalesce(refunded_value, 0) + implied_value < 0.005
            {% if not profit_targeting.setting('value_is_net') %}
                + greatest(coalesce(remaining_discount, 0), 0)
            {% endif %}
        ) as is_returned
    from netted
)

select
    'order' as kind,
    order_id,
    customer_id,
    anonymous_id,
    ordered_at,
    ordered_at as placed_at,
    value,
    discount,
    is_returned,
    case when is_returned then 0 else remaining_value end as kept_value,
    case when is_returned then 0 * discount else remaining_discount end as kept_discount,
    source_session_id,
    has_other_values,
    coalesce(value, 0) - coalesce(sold_value, 0) as cancelled_value,
    false as is_implied,
    case when line_count > 1 then has_equal_lines end as has_equal_lines,
    coalesce(has_repeated_amount, false) as has_repeated_amount
from settled

union all

select
    refunds.kind,
    refunds.order_id,
    refunds.customer_id,
    coalesce(orders.anonymous_id, refunds.anonymous_id) as anonymous_id,
    -- An export that stamps a refund with its order's time does not say when it was known.
    case when coalesce(refunds.ordered_at > orders.ordered_at, true) then refunds.ordered_at end
        as ordered_at,
    orders.ordered_at as placed_at,
    refunds.value,
    refunds.discount,
    false as is_returned,
    case when refunds.kind = 'loose_refund' then refunds.value end as kept_value,
    case when refunds.kind = 'loose_refund' then refunds.discount end as kept_discount,
    refunds.source_session_id,
    false as has_other_values,
    0e0 as cancelled_value,
    false as is_implied,
    cast(null as boolean) as has_equal_lines,
    false as has_repeated_amount
from refunds
left join orders on refunds.of_order = orders.order_id and refunds.customer_id = orders.customer_id

union all

select
    'refund' as kind,
    order_id,
    customer_id,
    anonymous_id,
    case when wholly_at > settled.ordered_at then wholly_at end as ordered_at,
    settled.ordered_at as placed_at,
    implied_value as value,
    cast(null as double) as discount,
    false as is_returned,
    cast(null as double) as kept_value,
    cast(null as double) as kept_discount,
    source_session_id,
    false as has_other_values,
    0e0 as cancelled_value,
    true as is_implied,
    cast(null as boolean) as has_equal_lines,
    false as has_repeated_amount
from settled
where implied_value < 0
