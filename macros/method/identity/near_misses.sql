{# Pairs of ids that are alike but for what a forgiving key takes off, where each of two inputs has
   only its own. Ids that differ in where their punctuation stands, as 1-23 and 12-3, are no such pair. #}
{% macro near_misses() %}
    {% set has_parts = '[\\p{L}\\p{N}][^\\p{L}\\p{N}]+[\\p{L}\\p{N}]*[\\p{L}1-9]' %}
    with ids as {{ profit_targeting.inlined() }} (
        select * from {{ ref('profit_targeting', 'int_targeting__input_ids') }}
        where input_name <> 'log'
    ),

    shared_keys as (
        select forgiving_key from ids
        where forgiving_key in (select odd.forgiving_key from ids as odd where odd.customer_id <> odd.forgiving_key)
        group by forgiving_key
        having min(customer_id) <> max(customer_id)
    ),

    alike as (
        select * from ids
        where forgiving_key in (select shared_keys.forgiving_key from shared_keys)
    )

    select distinct
        one.input_name,
        one.customer_id,
        other.input_name as other_input,
        other.customer_id as other_id
    from alike as one
    inner join alike as other on one.forgiving_key = other.forgiving_key and one.input_name <> other.input_name
    left join alike as one_there on one.customer_id = one_there.customer_id and other.input_name = one_there.input_name
    left join alike as other_here on other.customer_id = other_here.customer_id and one.input_name = other_here.input_name
    where
        one_there.customer_id is null
        and other_here.customer_id is null
        and (
            lower(one.customer_id) = lower(other.customer_id)
            or {{ profit_targeting.is_address('one.forgiving_key') }}
            or not {{ profit_targeting.text_matches('one.customer_id', has_parts) }}
            or not {{ profit_targeting.text_matches('other.customer_id', has_parts) }}
        )
{% endmacro %}
