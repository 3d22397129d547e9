{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

with given as (
    {% if profit_targeting.input_is_set('orders') or profit_targeting.is_demo() %}
        {{ profit_targeting.check_orders() }}
        select
            {{ profit_targeting.input_value('orders', 'order_id') }} as order_id,
            {{ profit_targeting.input_value('orders', 'refunded_order_id') }} as refunded_order_id,
            {{ profit_targeting.written_customer('orders') }} as customer_id,
            cast(null as string) as anonymous_id,
            {{ profit_targeting.order_time() }} as ordered_at,
            {{ profit_targeting.input_value('orders', 'value') }} as value,
            {{ profit_targeting.recorded_discount(
                profit_targeting.input_value('orders', 'discount'),
                profit_targeting.input_relation('orders'),
            ) }} as discount,
            '' as source_session_id
        from {{ profit_targeting.input_relation('orders') }}
    {% else %}
        select
            order_id,
            cast(null as string) as refunded_order_id,
            {{ profit_targeting.real_id('customer_id') }} as customer_id,
            {{ 'anonymous_id' if profit_targeting.links_visitors() else 'cast(null as string)' }}
                as anonymous_id,
            event_at as ordered_at,
            value,
            cast(null as double) as discount,
            source_session_id
        from {{ ref('profit_targeting', 'int_targeting__events') }}
        where event_name in (
            select event_name from ({{ profit_targeting.event_type_mapping() }}) as types
            where event_type = 'purchase'
        )
    {% endif %}
),

-- An order without an id is told apart by who placed it, when and for how much.
identified as (
    select
        refunded_order_id,
        {{ profit_targeting.respelled('customer_id') }} as customer_id,
        anonymous_id,
        ordered_at,
        value,
        discount,
        source_session_id,
        coalesce(value < 0, false) or refunded_order_id is not null as is_refund,
        coalesce(order_id, concat_ws(
            ':',
            {{ profit_targeting.respelled('customer_id') }},
            cast({{ profit_targeting.micros('ordered_at') }} as string),
            cast({{ profit_targeting.as_decimal('value') }} as string)
        )) as order_id
    from given
    {{ profit_targeting.join_spellings('customer_id') }}
    where coalesce(ordered_at < {{ profit_targeting.cut_off() }}, true)
),

numbered_orders as (
    select
        *,
        row_number() over (
            partition by order_id
            order by
                ordered_at asc,
                value desc nulls last,
                discount desc nulls last,
                customer_id asc,
                source_session_id asc
        ) as copy_number,
        min(value) over (partition by order_id) < max(value) over (partition by order_id)
            as has_other_values
    from identified
    where not is_refund and customer_id is not null
),

orders as (
    select * from numbered_orders
    where copy_number = 1
),

-- Under its order's id, a refund is told from another by its time and its amount.
numbered_refunds as (
    select
        refunds.order_id,
        refunds.source_session_id,
        orders.order_id as of_order,
        orders.ordered_at as placed_at,
        orders.order_id is null and refunds.refunded_order_id is null as is_loose,
        coalesce(orders.customer_id, refunds.customer_id) as customer_id,
        case when orders.order_id is null then refunds.anonymous_id else orders.anonymous_id end
            as anonymous_id,
        -abs(refunds.value) as value,
        case when refunds.discount < 0 then refunds.discount end as discount,
        -- An export that stamps a refund with its order's time does not say when it was known.
        case when coalesce(refunds.ordered_at > orders.ordered_at, true) then refunds.ordered_at end
            as ordered_at,
        row_number() over (
            partition by
                refunds.order_id,
                refunds.refunded_order_id,
                case when refunds.order_id = orders.order_id then refunds.ordered_at end,
                case when orders.order_id is not null then refunds.value end
            order by
                refunds.ordered_at asc nulls last,
                refunds.value desc,
                refunds.discount desc nulls last,
                refunds.customer_id asc nulls last
        ) as copy_number
    from identified as refunds
    left join orders on coalesce(refunds.refunded_order_id, refunds.order_id) = orders.order_id
    where refunds.is_refund
),

refunds as (
    select * from numbered_refunds
    where copy_number = 1 and customer_id is not null
),

refunded as (
    select
        of_order,
        cast(sum({{ profit_targeting.as_decimal('value', 12) }}) as double) as value,
        cast(sum({{ profit_targeting.as_decimal('discount', 12) }}) as double) as discount
    from refunds
    group by of_order
),

-- A customer who got back all that they paid has returned the order, whatever its gross value.
settled as (
    select
        orders.*,
        orders.value + coalesce(refunded.value, 0) as remaining_value,
        orders.discount + coalesce(refunded.discount, 0) as remaining_discount,
        coalesce(
            coalesce(orders.value, 0) + refunded.value < 0.005
            {% if not profit_targeting.setting('value_is_net') %}
                + greatest(coalesce(orders.discount, 0) + coalesce(refunded.discount, 0), 0)
            {% endif %},
            false
        ) as is_returned
    from orders
    left join refunded on orders.order_id = refunded.of_order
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
    has_other_values
from settled

union all

select
    case when is_loose then 'loose_refund' else 'refund' end as kind,
    order_id,
    customer_id,
    anonymous_id,
    ordered_at,
    placed_at,
    value,
    discount,
    false as is_returned,
    case when is_loose then value end as kept_value,
    case when is_loose then discount end as kept_discount,
    source_session_id,
    false as has_other_values
from refunds
