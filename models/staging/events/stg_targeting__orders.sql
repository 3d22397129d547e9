{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

with given as (
    {% if profit_targeting.input_is_set('orders') or profit_targeting.is_demo() %}
        {{ profit_targeting.check_orders() }}
        select
            {{ profit_targeting.input_value('orders', 'order_id') }} as order_id,
            {{ profit_targeting.input_value('orders', 'customer_id') }} as customer_id,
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
            customer_id,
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
        customer_id,
        ordered_at,
        value,
        discount,
        source_session_id,
        coalesce(order_id, concat_ws(
            ':',
            customer_id,
            cast({{ profit_targeting.micros('ordered_at') }} as string),
            cast({{ profit_targeting.as_decimal('value') }} as string)
        )) as order_id
    from given
    where customer_id is not null and ordered_at < {{ profit_targeting.cut_off() }}
),

numbered as (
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
)

select
    order_id,
    customer_id,
    ordered_at,
    value,
    discount,
    source_session_id,
    has_other_values
from numbered
where copy_number = 1
