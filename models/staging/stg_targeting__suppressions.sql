{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

{% if profit_targeting.input_is_set('suppressions') %}
    {% do profit_targeting.check_has_ids('targeting_suppressions', 'could be suppressed') %}
    {% do profit_targeting.check_suppressions() %}
{% endif %}

with suppressions as (
    select {{ profit_targeting.input_value('suppressions', 'customer_id') }} as customer_id
    from {{ profit_targeting.input_relation('suppressions') }}
),

-- A tool that took the ids for numbers may have written 7 as 7.0, here or among the candidates.
whole_numbers as (
    select regexp_replace(customer_id, '[.,]0+$', '') as digits
    from suppressions
    where {{ profit_targeting.text_matches('customer_id', '^-?[0-9]+([.,]0+)?$') }}
)

select customer_id
from suppressions
where customer_id is not null

union distinct

select digits as customer_id
from whole_numbers

union distinct

select concat(digits, '.0') as customer_id
from whole_numbers
