{{ config(enabled=profit_targeting.links_visitors()) }}

with pairs as (
    select
        anonymous_id,
        customer_id,
        min(event_at) as linked_at
    from {{ ref('profit_targeting', 'int_targeting__events') }}
    where anonymous_id <> customer_id
    group by anonymous_id, customer_id
),

links as (
    select
        {{ profit_targeting.id_key('anonymous_id') }} as anonymous_id,
        {{ profit_targeting.respelled('customer_id') }} as customer_id,
        min(linked_at) as linked_at
    from pairs
    {{ profit_targeting.join_spellings('customer_id') }}
    where not {{ profit_targeting.is_placeholder('customer_id') }}
    group by 1, 2
)

-- A shared device stays its first customer's, so no later login changes what was known earlier.
select
    anonymous_id,
    customer_id,
    linked_at,
    row_number() over (partition by anonymous_id order by linked_at, lower(customer_id), customer_id)
    = 1 as is_owner
from links
