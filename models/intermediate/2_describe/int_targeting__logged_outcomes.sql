{{ config(enabled=profit_targeting.is_active()) }}

{% set has_assignments = (
    profit_targeting.decides_from_events() or profit_targeting.input_is_set('assignments')
) %}

{# A list of sessions is over before it is made, and so is never sent. #}
{% set lists_sessions = (
    profit_targeting.decides_from_events() and profit_targeting.setting('grain') == 'session'
) %}

{% if profit_targeting.has_orders() and not lists_sessions %}
    with logged as (
        select
            *,
            '' as source_session_id,
            decided_at as known_at
        from ({{ profit_targeting.logged_windows() }}) as all_logged
        where is_randomised and not is_superseded and customer_id is not null
    ),

    closed as (
        select logged.*
        from logged
        cross join {{ ref('profit_targeting', 'int_targeting__data_span') }} as data_span
        where logged.window_end <= data_span.observed_until
    ),

    {% if has_assignments %}
        assignments as (
            {{ profit_targeting.numbered_assignments() }}
        ),
    {% endif %}

    outcomes as (
        {{ profit_targeting.window_outcomes(
            'closed', ['run_date', 'unit_id', 'customer_id', 'assigned_arm']
        ) }}
    )

    select
        outcomes.run_date,
        outcomes.unit_id,
        coalesce({{ 'assignments.arm' if has_assignments else 'null' }}, outcomes.assigned_arm)
            as sent_arm,
        outcomes.converted,
        outcomes.value,
        outcomes.discount
    from outcomes
    {% if has_assignments %}
        left join assignments
            on
                outcomes.customer_id = assignments.customer_id
                and outcomes.run_date = assignments.assigned_on
                and assignments.number_in_day = 1
    {% endif %}
{% else %}
    select
        cast(null as date) as run_date,
        cast(null as string) as unit_id,
        cast(null as string) as sent_arm,
        cast(null as int) as converted,
        cast(null as double) as value,
        cast(null as double) as discount
    where false
{% endif %}
