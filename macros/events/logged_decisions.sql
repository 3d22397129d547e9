{# What earlier nights decided. Waiting and suppressed rows are no decisions. #}
{% macro logged_decisions() %}
    {% set log = profit_targeting.stored_relation('targeting__decision_log') %}
    {% set columns = {
        'run_date': 'date', 'unit_id': 'string', 'customer_id': 'string', 'decided_at': 'timestamp',
        'assigned_arm': 'string', 'is_contact': 'boolean', 'propensity': 'double',
        'is_randomised': 'boolean', 'offer_terms': 'string',
    } %}
    select
        {%- for name, type in columns.items() %}
        {{ name if log else 'cast(null as ' ~ type ~ ') as ' ~ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    {%- if log and not invocation_args_dict.get('empty') %}
    from {{ log }}
    where
        is_current
        and reason not in ('waiting', 'suppressed')
        and run_date < {{ profit_targeting.sql_date(profit_targeting.run_date()) }}
    {%- else %}
    {{ 'from ' ~ log if log }} where false
    {%- endif %}
{% endmacro %}
