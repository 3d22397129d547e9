{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}
{{ profit_targeting.check_orders() }}

{% set is_events = profit_targeting.outcome_feed() == 'events' %}
{% set has_lines = profit_targeting.has_order_lines() %}
{% set has_quantities = has_lines and profit_targeting.has_order_quantities() %}
{% set has_files = has_lines and profit_targeting.file_of_row('orders') %}
{% set states = profit_targeting.order_states() %}
{% set copies = 'order_id, customer_id, line_key, row_at >= ' ~ profit_targeting.cut_off() %}
{% set customer = profit_targeting.real_id('written_customer') %}

with given as (
    {{ profit_targeting.order_input() }}
),

spelled as (
    select
        given.*,
        {{ profit_targeting.respelled(customer) }} as named_customer,
        coalesce(given.anonymous_id, given.written_customer) as device,
        coalesce(given.written_at >= {{ profit_targeting.cut_off() }}, false) as is_dated_later
    from given
    {{ profit_targeting.join_spellings(customer) }}
),

-- An order without an id is told apart by who placed it, when and for how much.
identified as (
    select
        *,
        coalesce(written_id, concat_ws(
            ':',
            named_customer,
            cast({{ profit_targeting.micros('written_at') }} as string),
            cast({{ 'null' if has_lines else profit_targeting.as_decimal('value') }} as string)
        )) as order_id,
        {% if has_quantities %}
            -- A negative price beside the order's other lines is a reduction.
            is_named_refund or (
                is_negative
                and sum(case when not is_named_refund then value end)
                over (partition by written_id, named_customer, written_at) < 0
            ) as is_refund
        {% else %}
            is_named_refund or is_negative as is_refund
        {% endif %}
    from spelled
),

{% if has_files %}
    parts as (
        select
            order_id,
            named_customer,
            {{ profit_targeting.content_fingerprint(['written_at', 'value']) }} as contents
        from identified
        where not is_refund
        group by order_id, named_customer, source_file
    ),

    spread_orders as (
        select min(contents) = max(contents) as is_repeated
        from parts
        group by order_id, named_customer
        having count(*) > 1
    ),

    -- Files overlap if most orders that stand in several are the same in each. Otherwise they are
    -- parts of one export.
    file_relation as (
        select 2 * count(*) filter (where is_repeated) > count(*) as is_overlap from spread_orders
    ),
{% endif %}

-- Rows of an order with the same line_key are copies. Equal lines without an id are numbered apart.
keyed as (
    select
        identified.*,
        {% if has_lines %}
            coalesce(line_id, concat_ws(
                ':',
                {{ 'case when not is_overlap then cast(source_file as string) end,' if has_files }}
                cast({{ profit_targeting.micros('written_at') }} as string),
                cast(value as string),
                cast(row_number() over (
                    partition by source_file, order_id, written_at, value
                    order by named_customer nulls last, discount nulls last, written_state nulls last
                ) as string)
            )) as line_key
        {% else %}
            '' as line_key
        {% endif %}
    from identified
    {{ 'cross join file_relation' if has_files }}
),

owned_sales as (
    select
        *,
        min(named_customer) over by_number < max(named_customer) over by_number as is_shared_number,
        {% if profit_targeting.links_visitors() and is_events %}
            -- A purchase that is sent both before and after a login is the logged-in customer's.
            coalesce(
                case when written_customer <> anonymous_id then named_customer end,
                min(case when written_customer <> anonymous_id then named_customer end)
                    over (partition by order_id, is_dated_later, device),
                case when written_customer = anonymous_id then
                    min(case when written_customer is distinct from anonymous_id then named_customer end)
                        over (partition by order_id, is_dated_later, value)
                end,
                named_customer
            ) as customer_id
        {% else %}
            -- An export may name the customer only on an order's first row.
            coalesce(named_customer, case
                when
                    min(named_customer) over by_number = max(named_customer) over by_number
                    and coalesce(written_at = min(
                        case when named_customer is not null then written_at end
                    ) over by_number, true)
                    then min(named_customer) over by_number
            end) as customer_id
        {% endif %}
    from keyed
    where not is_refund
    window by_number as (partition by order_id)
),

dated_sales as (
    select
        *,
        coalesce(written_state = {{ states.failed }}, false) as has_failed,
        coalesce(written_at, min(written_at) over (partition by order_id, customer_id)) as row_at
    from owned_sales
),

-- Of several copies, the earliest with an amount counts, and the latest state.
numbered_sales as (
    select
        *,
        row_number() over (
            partition by {{ copies }}
            order by
                has_failed asc,
                coalesce(value, 0) = 0 asc,
                row_at asc,
                value desc nulls last,
                discount desc nulls last,
                source_session_id asc,
                anonymous_id asc nulls last
        ) as copy_number,
        min(case when not has_failed then row_at end) over copies as first_at,
        max(anonymous_id) over copies as any_device,
        max(written_state) over copies as line_state,
        max(refunded) over copies as line_refunded,
        min(case when not has_failed then nullif(value, 0) end) over copies
        < max(case when not has_failed then nullif(value, 0) end) over copies as has_other_values
    from dated_sales
    window copies as (partition by {{ copies }})
),

-- A line without a status has that of the order's other lines, where they agree.
stated_sales as (
    select
        *,
        coalesce(
            line_state,
            {% if has_lines %}
                case
                    when min(line_state) over by_order = max(line_state) over by_order
                        then min(line_state) over by_order
                end,
            {% endif %}
            {{ states.sold }}
        ) as state
    from numbered_sales
    {{ 'window by_order as (partition by order_id, customer_id)' if has_lines }}
),

sales as (
    select
        *,
        case
            when row_at >= {{ profit_targeting.cut_off() }} then 'on or after the run date'
            when has_failed or state = {{ states.failed }} then 'never paid'
            when customer_id is null and written_customer is null then 'no customer'
            when customer_id is null then 'a placeholder for the customer'
            when copy_number > 1 and coalesce(value, 0) = 0 then 'a further row without an amount'
            when copy_number > 1 and has_other_values then 'a further row with another amount'
            when copy_number > 1 then 'a copy of another row'
            when state = {{ states.cancelled }} then 'cancelled'
            else '{{ "a line of an order" if has_lines else "an order" }}'
        end as reason
    from stated_sales
),

given_refunds as (
    select
        *,
        coalesce(refunded_order_id, order_id) as order_number,
        row_number() over (
            partition by coalesce(refunded_order_id, order_id)
            order by order_id, written_at, value
        ) as refund_number
    from keyed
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
    from sales
    where
        copy_number = 1
        and reason not in ('on or after the run date', 'never paid')
        and order_id in (select given_refunds.order_number from given_refunds)
    group by order_id, customer_id
),

numbering as (
    select count(*) > 0 as is_shared from sales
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
