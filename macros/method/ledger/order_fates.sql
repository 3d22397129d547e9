{# What became of the orders' rows and of their money, per customer and reason, in the shop's currency.
   The used money is what the customers kept: their orders less their refunds. #}
{% macro order_fates() %}
    {% set orders = ref('profit_targeting', 'stg_targeting__orders') %}
    select
        'read' as fate,
        'rows read' as reason,
        count(*) as row_count,
        coalesce({{ profit_targeting.sum_of_money('value') }}, 0) as amount,
        cast(null as string) as example,
        cast(null as string) as customer_id
    from ({{ profit_targeting.order_input() }}) as given

    union all
    select
        fate,
        reason,
        count(*) as row_count,
        coalesce({{ profit_targeting.sum_of_money('value') }}, 0) as amount,
        min({{ profit_targeting.order_example() }}) as example,
        customer_id
    from {{ ref('profit_targeting', 'stg_targeting__order_rows') }}
    group by fate, reason, customer_id

    {# A refund that is only implied has no amount in the input, so it moves money and no row. #}
    {% for fate, reason, sign in [
        ('used', "'an order'" if not profit_targeting.has_order_lines() else "'a line of an order'", '+'),
        ('set_aside', "'paid back on an order that is marked as refunded'", '-'),
    ] %}
        union all
        select
            '{{ fate }}' as fate,
            {{ reason }} as reason,
            cast(0 as bigint) as row_count,
            {{ sign }}{{ profit_targeting.sum_of_money('value') }} as amount,
            min('order ' || order_id) as example,
            customer_id
        from {{ orders }}
        where is_implied
        group by customer_id
    {% endfor %}

    union all
    select
        'note' as fate,
        'a discount or refund that every line repeats counts once for its order' as reason,
        count(*) as row_count,
        cast(null as double) as amount,
        min('order ' || order_id) as example,
        customer_id
    from {{ orders }}
    where has_repeated_amount
    group by customer_id
{% endmacro %}

{# Names a row of stg_targeting__order_rows. #}
{% macro order_example() -%}
    concat('order ', order_id, coalesce(concat(', under ', chr(39)) || placeholder || chr(39), ''))
{%- endmacro %}
