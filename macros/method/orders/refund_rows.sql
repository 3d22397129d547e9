{# Each refund among the `lines`, with its order among the `sales` and the reason for its fate. #}
{% macro refund_rows(lines, sales) %}
    {% set is_events = profit_targeting.outcome_feed() == 'events' %}
    {% set states = profit_targeting.order_states() %}

    with given_refunds as (
        select
            *,
            coalesce(refunded_order_id, order_id) as order_number,
            row_number() over (
                partition by coalesce(refunded_order_id, order_id)
                order by order_id, written_at, value
            ) as refund_number
        from {{ lines }}
        where is_refund
    ),

    refundable as (
        select
            order_id,
            customer_id,
            max(coalesce(any_device, device)) as device,
            min(coalesce(first_at, row_at)) as placed_at,
            sum(value) as value,
            min(state) = {{ states.cancelled }} as is_cancelled
        from {{ sales }}
        where
            copy_number = 1
            and reason not in ('on or after the run date', 'never paid')
            and order_id in (select given_refunds.order_number from given_refunds)
        group by order_id, customer_id
    ),

    numbering as (
        select count(*) > 0 as is_shared from {{ sales }}
        where is_shared_number
    ),

    -- Among the orders of its number, a refund belongs to its customer's, or its device's, or the one
    -- that is old and large enough. A server sends refund events under any id, but in a table another
    -- customer's order is reached only by naming it, in a shop whose numbers are unique.
    pairs as (
        select
            refunds.*,
            orders.order_id as of_order,
            orders.customer_id as buyer,
            orders.placed_at,
            orders.is_cancelled,
            case
                when orders.customer_id = refunds.named_customer then 1
                when orders.device = refunds.device then 2
                when
                    orders.placed_at <= coalesce(refunds.written_at, orders.placed_at)
                    and orders.value + coalesce(refunds.value, 0) > -0.005
                    then 3
                else 4
            end as distance
        from given_refunds as refunds
        cross join numbering
        left join refundable as orders
            on
                refunds.order_number = orders.order_id
                and (
                    {{ is_events | lower }}
                    or coalesce(refunds.named_customer = orders.customer_id, true)
                    or (refunds.refunded_order_id is not null and not numbering.is_shared)
                )
    ),

    ranked_pairs as (
        select
            *,
            row_number() over (partition by order_number, refund_number order by distance, buyer)
                as place,
            count(*) over (partition by order_number, refund_number, distance) > 1 as is_ambiguous
        from pairs
    ),

    placed_refunds as (
        select
            *,
            case when of_order is null or is_ambiguous then named_customer else buyer end as customer_id
        from ranked_pairs
        where place = 1
    ),

    -- Under its order's id, a refund is told from another by its time and its amount.
    numbered_refunds as (
        select
            *,
            row_number() over (
                partition by
                    order_id,
                    refunded_order_id,
                    customer_id,
                    line_key,
                    value,
                    is_dated_later,
                    case when order_id = coalesce(of_order, refunded_order_id) then written_at end
                order by
                    coalesce(written_state = {{ states.failed }}, false) asc,
                    written_at asc nulls last,
                    discount desc nulls last,
                    source_session_id asc
            ) as copy_number
        from placed_refunds
    ),

    refunds as (
        select
            *,
            case
                when is_dated_later then 'on or after the run date'
                when written_state = {{ states.failed }} then 'never paid'
                when copy_number > 1 then 'a copy of another row'
                when is_ambiguous then 'a refund that fits several orders'
                when of_order is not null and buyer is null then 'no customer'
                when is_cancelled then 'a refund of a cancelled order'
                when of_order is not null then 'a refund'
                when refunded_order_id is not null then 'a refund of no known order'
                when customer_id is null and written_customer is null then 'no customer'
                when customer_id is null then 'a placeholder for the customer'
                when written_at is null or coalesce(value, 0) = 0 then 'a refund of no known order'
                else 'a refund that names no order'
            end as reason
        from numbered_refunds
    )

    select * from refunds
{% endmacro %}
