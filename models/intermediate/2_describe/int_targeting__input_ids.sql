{{ config(enabled=profit_targeting.is_active()) }}

with ids as (
    select distinct
        'log' as input_name,
        customer_id
    from {{ ref('profit_targeting', 'int_targeting__logged_decisions') }}
    {% for name, query in profit_targeting.staged_ids().items() %}
        union all
        select distinct
            '{{ name }}' as input_name,
            customer_id
        from ({{ query }}) as staged
    {% endfor %}
)

select distinct
    ids.input_name,
    ids.customer_id,
    keyed.forgiving_key
from ids
inner join ({{ profit_targeting.forgiving_keys('ids') }}) as keyed
    on ids.customer_id = keyed.customer_id
