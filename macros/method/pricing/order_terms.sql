{# Terms apply to each order of a window, and not to the window's sum. #}

{% macro order_term_names() %}
    {{ return(profit_targeting.discount_term_names() + ['redemption_rate']) }}
{% endmacro %}

{# Each row of `orders` with its `basket` before the discount, its `placed_basket` before any refund, and
   the `terms_discount` that a used code takes off it. `orders` has the keys, the columns of
   window_orders() and the offer's terms. With `is_net`, its values are after the discount. #}
{% macro orders_under_terms(orders, keys, is_net=false) %}
    with placed as (
        select
            *,
            coalesce(days_in < valid_days, true) as is_in_time,
            {{ 'coalesce(placed_value + discount, ' ~ profit_targeting.gross_value('placed_value') ~ ')' if is_net else 'placed_value' }} as basket_if_first
        from {{ orders }}
    ),

    counted as (
        select
            *,
            count(case when is_in_time and {{ profit_targeting.basket_qualifies('basket_if_first') }} then 1 end) over (
                partition by {{ keys | join(', ') }} order by days_in, order_id
                rows between unbounded preceding and 1 preceding
            ) as earlier_uses
        from placed
    ),

    -- Unless `uses` says otherwise, an amount applies once and a rate to every order.
    applied as (
        select
            *,
            is_in_time and (earlier_uses = 0 or coalesce(uses, '') <> 'once') as applies,
            case when earlier_uses = 0 or uses = 'every_order' then 1 else 0 end as amounts
        from counted
    ),

    baskets as (
        select
            *
            {%- for name, value in {'basket': 'value', 'placed_basket': 'placed_value'}.items() %},
            {% if is_net -%}
            coalesce({{ value }} + discount, case when applies then {{ profit_targeting.gross_value(value, 'amounts') }} end, {{ value }})
            {%- else %}{{ value }}{% endif %} as {{ name }}
            {%- endfor %}
        from applied
    )

    -- An order that a refund takes below its minimum keeps a share of the discount that it got.
    select
        *,
        case
            when not applies then 0
            when basket < placed_basket then greatest(
                {{ profit_targeting.discount_on('basket', 'amounts') }},
                {{ profit_targeting.discount_on('placed_basket', 'amounts') }} * basket / placed_basket
            )
            else {{ profit_targeting.discount_on('basket', 'amounts') }}
        end as terms_discount
    from baskets
{% endmacro %}

{# What a used code takes off each past window's orders, under the terms in `offers`. #}
{% macro window_discounts(offers) %}
    with termed_orders as (
        select
            orders.unit_id,
            orders.order_id,
            orders.days_in,
            orders.basket as value,
            orders.placed_basket as placed_value,
            offers.*
        from {{ ref('profit_targeting', 'int_targeting__campaign_orders') }} as orders
        inner join {{ offers }} as offers on orders.arm = offers.arm
    )

    select
        unit_id,
        arm,
        sum(basket) as basket,
        sum(terms_discount) as terms_discount
    from ({{ profit_targeting.orders_under_terms('termed_orders', ['unit_id']) }}) as discounted
    group by unit_id, arm
{% endmacro %}
