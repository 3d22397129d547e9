{{ config(enabled=profit_targeting.is_active()) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

{% set figures = ['p0', 'p1', 'v0', 'v1'] %}
{% do profit_targeting.refuse_rows(
    'truth',
    profit_targeting.filled_rules('truth', ['unit_id'] + figures)
    + profit_targeting.readable_rules('truth', figures)
) %}

select
    {{ profit_targeting.input_value('truth', 'unit_id') }} as unit_id,
    {{ profit_targeting.input_value('truth', 'arm') }} as arm,
    {{ profit_targeting.input_value('truth', 'p0') }} as p0,
    {{ profit_targeting.input_value('truth', 'p1') }} as p1,
    {{ profit_targeting.input_value('truth', 'v0') }} as v0,
    {{ profit_targeting.input_value('truth', 'v1') }} as v1
from {{ profit_targeting.input_relation('truth') }}
