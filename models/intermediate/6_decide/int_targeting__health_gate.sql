{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

-- No list goes out unless the inputs' rows add up.
-- depends_on: {{ ref('profit_targeting', 'targeting__input_summary') }}

{% set health = ref('profit_targeting', 'targeting__health') %}

{# A test would stop nothing under `dbt run`, and would print no message. #}
{% if profit_targeting.is_building() %}
    {% set errors = [] %}
    {% for name, status, message in run_query(
        "select check_name, status, message from " ~ health ~ " where status <> 'ok' order by check_name"
    ) %}
        {% do errors.append(name ~ ': ' ~ message) if status == 'error' else profit_targeting.warn(name ~ ': ' ~ message) %}
    {% endfor %}
    {% if errors %}
        {% do profit_targeting.fail(
            'Nothing was logged or exported, and the last good list stands.\n- ' ~ errors | join('\n- ')
            ~ '\nTo go on regardless, name the check in targeting_downgrade_checks.'
        ) %}
    {% endif %}
{% endif %}

select count(*) as checks_passed from {{ health }}
