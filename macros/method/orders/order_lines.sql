{# Each row of the orders with its order's id, whether it is a refund, and what makes it a copy. #}
{% macro order_lines() %}
    {% set has_lines = profit_targeting.has_order_lines() %}
    {% set has_quantities = has_lines and profit_targeting.has_order_quantities() %}
    {% set has_files = has_lines and profit_targeting.file_of_row('orders') %}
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
    )

    select * from keyed
{% endmacro %}
