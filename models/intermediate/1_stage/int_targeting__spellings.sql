{{ config(enabled=profit_targeting.is_active()) }}

{% set is_address = profit_targeting.is_address('customer_id') %}

with written as (
    -- The log comes first, and its latest day, so that a customer keeps their draws.
    select
        customer_id,
        -{{ profit_targeting.day_number('max(run_date)') }} as precedence
    from {{ ref('profit_targeting', 'stg_targeting__stored_log') }}
    where {{ is_address }}
    group by customer_id
    {% for name, ids in profit_targeting.written_ids().items() %}
        union all
        select distinct
            customer_id,
            {{ loop.index }} as precedence
        from ({{ ids }}) as {{ name }}
        where {{ is_address }}
    {% endfor %}
),

chosen as (
    select
        lower(customer_id) as targeting_key,
        {{ profit_targeting.earliest('customer_id', 'precedence') }} as targeting_spelling
    from written
    group by lower(customer_id)
    having count(*) filter (where customer_id <> lower(customer_id)) > 0
)

-- The prefix keeps these names apart from those of the users' columns, to which they are joined.
select
    targeting_key,
    targeting_spelling
from chosen
