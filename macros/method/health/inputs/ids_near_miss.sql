{# An id of one input is missing from another, which has it with other leading zeros, letter case or
   punctuation. The two count as different customers. #}
{% macro ids_near_miss_check() %}
{% call profit_targeting.health_check('ids_near_miss', cure=
    'If they are the same customers, export the ids alike, as text.'
) %}

with pairs as (
    select
        input_name,
        other_input,
        count(distinct customer_id) as ids,
        min(concat('[customer ', customer_id, '] against [customer ', other_id, ']')) as example
    from ({{ profit_targeting.near_misses() }}) as near_misses
    where input_name < other_input
    group by input_name, other_input
)

select {{ profit_targeting.sorted_concat(
    "concat('Ids of targeting_', input_name, ' that nearly match one of targeting_', other_input, ': ', ids, ' ', example, '.')", ' '
) }} as finding
from pairs
having count(*) > 0

{% endcall %}
{% endmacro %}
