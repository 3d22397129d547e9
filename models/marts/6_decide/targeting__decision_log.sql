{{ config(enabled=profit_targeting.is_active()) }}
{{ profit_targeting.history_config(day='run_date') }}
{{ profit_targeting.guard_history() }}

-- depends_on: {{ ref('profit_targeting', 'int_targeting__health_gate') }}

{% set settings = ref('profit_targeting', 'int_targeting__settings') %}
{{ profit_targeting.check_settings_are_todays(settings) }}
{{ profit_targeting.check_retry_keeps_vars() }}
{% set todays_log = ref('profit_targeting', 'int_targeting__todays_log') %}
{% set columns = adapter.get_columns_in_relation(todays_log) if execute else [] %}
{% set compared = [] %}
{% for column in columns %}
    {% do compared.append('round(' ~ column.name ~ ', 6)' if column.dtype | lower == 'double' else column.name) %}
{% endfor %}

with decided as {{ profit_targeting.inlined() }} (
    select * from {{ todays_log }}
),

{% if is_incremental() %}
    {% set stored_names = adapter.get_columns_in_relation(this) | map(attribute='name') | list %}
    stored as {{ profit_targeting.inlined() }} (
        select
            {% for column in columns if column.name not in stored_names %}
                cast(null as {{ column.dtype }}) as {{ column.name }},
            {% endfor %}
            *
        from {{ this }}
        where run_date in (select run_date from {{ settings }})
    ),

    -- No row if the day is already logged as it now stands.
    next_version as (
        select coalesce(max(list_version), 0) + 1 as list_version
        from stored
        having
            (select {{ profit_targeting.fingerprint(compared) }} from stored where is_current)
            is distinct from (select {{ profit_targeting.fingerprint(compared) }} from decided)
    )
{% else %}
    next_version as (select 1 as list_version)
{% endif %}

-- The day is replaced whole: its earlier versions come back, retired, beside the new one.
select
    next_version.list_version,
    true as is_current,
    decided.*
from decided
cross join next_version
{% if is_incremental() %}
    union all
    select
        stored.list_version,
        false as is_current,
        {% for column in columns %}
            stored.{{ column.name }}{{ ',' if not loop.last }}
        {% endfor %}
    from stored
    cross join next_version
{% endif %}
