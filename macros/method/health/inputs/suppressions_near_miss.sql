{# A candidate's id almost matches a suppressed one, as when a spreadsheet has stripped its zeros.
   #}
{% macro suppressions_near_miss_check() %}
{% call profit_targeting.health_check('suppressions_near_miss', cure=
    'If they are the same customers, write the ids alike.'
) %}

with suppressions as (
    select {{ profit_targeting.input_value('suppressions', 'customer_id') }} as customer_id
    from {{ profit_targeting.input_relation('suppressions') }}
),

units as (
    {% if profit_targeting.has_campaign_table() %}
    select {{ profit_targeting.written_customer(profit_targeting.units_input()) }} as customer_id
    from {{ profit_targeting.input_relation(profit_targeting.units_input()) }}
    {% else %}
    select customer_id from {{ ref('profit_targeting', 'int_targeting__candidate_ids') }}
    {% endif %}
),

near_misses as (
    select units.customer_id
    from units
    inner join suppressions
        on regexp_replace(lower(units.customer_id), '^0+', '') = regexp_replace(lower(suppressions.customer_id), '^0+', '')
    group by units.customer_id
    having count(*) filter (where units.customer_id = suppressions.customer_id) = 0
)

select concat(
    count(*), ' customers differ from an id in targeting_suppressions only in leading zeros or letter case,',
    ' and are not suppressed.'
) as finding
from near_misses
having count(*) > 0

{% endcall %}
{% endmacro %}
