{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_what_if']) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

-- The pipeline's one loop: what earlier nights decided feeds tonight's training. A ref to the log
-- would close a cycle, so this model alone reads it as the last build left it.

{% set log = profit_targeting.stored_relation('targeting__decision_log') %}
{% set stored = adapter.get_columns_in_relation(log) | map(attribute='name') | list
    if log else [] %}
{% set columns = {
    'unit_id': 'string', 'customer_id': 'string', 'decided_at': 'timestamp',
    'assigned_arm': 'string', 'is_contact': 'boolean', 'reason': 'string', 'recommended_arm': 'string',
    'propensity': 'double', 'arm_probabilities': 'string', 'control_probability': 'double',
    'random_offer_probability': 'double', 'rule_probability': 'double', 'is_randomised': 'boolean',
    'offer_terms': 'string', 'discount_amount': 'double', 'discount_rate': 'double',
    'min_order_value': 'double', 'max_discount': 'double', 'tiers': 'string', 'uses': 'string',
    'valid_days': 'double', 'redemption_rate': 'double',
} %}

select
    {% for name, type in columns.items() %}
        cast({{ name if name in stored else 'null' }} as {{ type }}) as {{ name }},
    {% endfor %}
    cast({{ 'run_date' if log else 'null' }} as date) as run_date
{% if log %}
    from {{ profit_targeting.without_own_database(log) }}
    where {{ 'false' if invocation_args_dict.get('empty') else 'is_current' }}
{% else %}
    where false
{% endif %}
