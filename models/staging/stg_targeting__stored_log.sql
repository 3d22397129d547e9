{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_what_if']) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

-- The pipeline's one loop: what earlier nights decided feeds tonight's training. A ref to the log
-- would close a cycle, so this model alone reads it as the last build left it.

{% set log = profit_targeting.stored_relation('targeting__decision_log') %}
{% set stored = adapter.get_columns_in_relation(log) | map(attribute='name') | list
    if log else [] %}

select
    {% for name, type in profit_targeting.logged_columns().items() %}
        cast({{ name if name in stored else 'null' }} as {{ type }}) as {{ name }},
    {% endfor %}
    cast({{ 'run_date' if log else 'null' }} as date) as run_date
{% if log %}
    from {{ profit_targeting.without_own_database(log) }}
    where {{ 'false' if invocation_args_dict.get('empty') else 'is_current' }}
{% else %}
    where false
{% endif %}
