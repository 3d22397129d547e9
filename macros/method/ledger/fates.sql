{# The ledger is made of rows with the columns input_name, fate, reason, row_count, amount, example and
   customer_id, which says whose the example is. An input's `read` is counted apart from its other fates. #}

{# Such a row for each row of `rows`. `outcomes` lists (condition, fate, reason), and the first that holds counts. #}
{% macro row_fates(input_name, rows, outcomes, example='customer_id') %}
    select
        '{{ input_name }}' as input_name,
        {%- for column in ['fate', 'reason'] %}
        {%- set place = loop.index %}
        case
            {%- for outcome in outcomes %}
            when {{ outcome[0] }} then {{ profit_targeting.sql_text(outcome[place]) }}
            {%- endfor %}
        end as {{ column }},
        {%- endfor %}
        1 as row_count,
        cast(null as double) as amount,
        {{ example }} as example,
        customer_id
    from {{ rows }} as fated
{% endmacro %}

{% macro counted_fate(input_name, fate, reason, rows, count='count(*)') %}
    select
        '{{ input_name }}' as input_name,
        '{{ fate }}' as fate,
        {{ profit_targeting.sql_text(reason) }} as reason,
        {{ count }} as row_count,
        cast(null as double) as amount,
        cast(null as string) as example,
        cast(null as string) as customer_id
    from {{ rows }} as counted
{% endmacro %}

{% macro rows_read(input_name, rows=none) %}
    {{ profit_targeting.counted_fate(input_name, 'read', 'All rows', '(select 1 as one from ' ~ (rows or profit_targeting.input_relation(input_name)) ~ ')') }}
{% endmacro %}

{# One row of totals for each reason, and its example in a row of its own, which erasure can delete. #}
{% macro summed_fates(fates) %}
    with summed as (
        select
            input_name,
            fate,
            reason,
            cast(sum(row_count) as bigint) as row_count,
            cast(sum({{ profit_targeting.as_decimal('amount', 8) }}) as double) as amount,
            min(example) as example,
            {{ profit_targeting.earliest('customer_id', 'example') }} as customer_id
        from {{ fates }}
        group by input_name, fate, reason
        having fate = 'read' or coalesce(sum(row_count), 1) > 0 or sum(amount) <> 0
    )

    select input_name, fate, reason, row_count, amount, cast(null as string) as example, cast(null as string) as customer_id
    from summed
    union all
    select input_name, fate, reason, null as row_count, null as amount, left(example, 200) as example, customer_id
    from summed
    where example is not null
{% endmacro %}

{# Two conditions on a row's customer_id. The first needs the CTE near_misses. #}
{% macro nearly_matches(input_name) -%}
    customer_id in (select near.customer_id from near_misses as near where near.input_name = '{{ input_name }}')
{%- endmacro %}

{% macro is_known_to(input_names) -%}
    (customer_id in (
        select known.customer_id from {{ ref('profit_targeting', 'int_targeting__input_ids') }} as known
        where known.input_name in {{ profit_targeting.sql_text_list(input_names) }}
    ))
{%- endmacro %}

{# The customers whose orders can count for somebody in another input or in the log. #}
{% macro buyers_known_elsewhere() %}
    select orders.customer_id
    from {{ profit_targeting.credited_orders() }} as orders
    inner join {{ ref('profit_targeting', 'int_targeting__input_ids') }} as known on orders.credited_to = known.customer_id
    where known.input_name <> 'orders' and orders.customer_id is not null
{% endmacro %}
