{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}
{{ profit_targeting.check_orders() }}

{% set states = profit_targeting.order_states() %}

with order_lines as (
    {{ profit_targeting.order_lines() }}
),

sales as (
    {{ profit_targeting.sale_rows('order_lines') }}
),

refunds as (
    {{ profit_targeting.refund_rows('order_lines', 'sales') }}
),

-- `kind` is what a row becomes in stg_targeting__orders, if anything.
all_rows as (
    select
        reason,
        case when reason in ('an order', 'a line of an order', 'cancelled') then 'order' end
            as kind,
        false as is_refund,
        order_id,
        order_id as of_order,
        customer_id,
        written_customer,
        coalesce(anonymous_id, any_device) as anonymous_id,
        source_session_id,
        coalesce(first_at, row_at) as ordered_at,
        value,
        discount,
        line_refunded as refunded,
        state = {{ states.refunded }} as is_wholly_refunded,
        coalesce(has_other_values, false) as has_other_values,
        status,
        currency,
        conversion
    from sales
    union all
    select
        reason,
        case
            when reason = 'a refund' then 'refund'
            when
                customer_id is not null
                and reason in ('a refund of no known order', 'a refund that names no order')
                then case
                    when refunded_order_id is not null then 'refund'
                    when value <> 0 or conversion = 'none' then 'loose_refund'
                end
        end as kind,
        true as is_refund,
        order_id,
        case when not is_ambiguous then of_order end as of_order,
        customer_id,
        written_customer,
        anonymous_id,
        source_session_id,
        written_at as ordered_at,
        value,
        case when discount < 0 then discount end as discount,
        cast(null as double) as refunded,
        value is null and conversion is null as is_wholly_refunded,
        false as has_other_values,
        status,
        currency,
        conversion
    from refunds
)

select
    case
        when reason in ('an order', 'a line of an order') then 'used'
        when reason in ('a refund', 'a refund that names no order') then 'used'
        when reason = 'a copy of another row' or reason like 'a further row%' then 'merged'
        else 'set_aside'
    end as fate,
    reason,
    kind,
    is_refund,
    order_id,
    of_order,
    customer_id,
    case when {{ profit_targeting.is_placeholder('written_customer') }} then written_customer end
        as placeholder,
    anonymous_id,
    source_session_id,
    ordered_at,
    value,
    discount,
    refunded,
    is_wholly_refunded,
    has_other_values,
    status,
    currency,
    conversion
from all_rows
