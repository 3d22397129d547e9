{{ config(enabled=profit_targeting.is_active()) }}

with written as (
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
),

keyed as (
    {{ profit_targeting.forgiving_keys('written') }}
)

select distinct
    written.input_name,
    written.customer_id,
    keyed.forgiving_key
from written
inner join keyed on written.customer_id = keyed.customer_id
