{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% set decisions = profit_targeting.recorded_decisions() %}
{% set periods = ref('profit_targeting', 'int_targeting__periods') %}
{% set columns = profit_targeting.comparable_columns(decisions, periods) %}

{% if columns is none %}
    select * from {{ decisions }}
{% else %}
    with sends as (
        select
            *,
            {% for key, column in columns.by_arm.items() %}
                -- An arm that the period lacked had no chance in it.
                max(case when arm_key = {{ profit_targeting.sql_text(key) }} then share else 0 end)
                    over (partition by period)
                    as {{ column }},
            {% endfor %}
            period is null as is_left_out
        from {{ periods }}
    ),

    waves as (
        select count(wave) > 0 as are_counted from sends
    )

    select
        decisions.unit_id,
        {% for column in columns.passed %}
            decisions.{{ column }},
        {% endfor %}
        {% for column in columns.by_arm.values() %}
            coalesce(
                {{ 'decisions.' ~ column if column in columns.recorded else 'null' }},
                case when sends.share is not null then sends.{{ column }} end
            ) as {{ column }},
        {% endfor %}
        coalesce(decisions.propensity, sends.share) as propensity
    from {{ decisions }} as decisions
    cross join waves
    left join sends
        on
            case when decisions.propensity is null then lower(decisions.arm) end = sends.arm_key
            and case when waves.are_counted then decisions.wave end is not distinct from sends.wave
            and {{ profit_targeting.local_date('decisions.decided_at') }}
            is not distinct from sends.decided_on
    where not coalesce(sends.is_left_out, false)
{% endif %}
