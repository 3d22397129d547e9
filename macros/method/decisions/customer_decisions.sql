{# Past decisions at customer grain, from the user's assignments and from the decision log. #}
{% macro customer_decisions() %}
    {% set customer = profit_targeting.known_customer('customer_id') %}
    with assignments as (
        {{ profit_targeting.numbered_assignments() }}
    ),

    logged as (
        select * from ({{ profit_targeting.logged_windows() }}) as all_logged
        where is_customer_grain
    ),

    -- What was really sent wins. It keeps the logged time, which its controls have too.
    paired as (
        select
            logged.customer_id is not null as is_logged,
            assignments.customer_id is not null as is_given,
            logged.is_randomised,
            logged.offer_terms,
            logged.propensity as logged_propensity,
            assignments.wave,
            assignments.propensity as given_propensity,
            coalesce(assignments.customer_id, logged.customer_id) as customer_id,
            coalesce(logged.decided_at, assignments.assigned_at) as decided_at,
            coalesce(assignments.assigned_at, logged.decided_at) as assigned_at,
            coalesce(assignments.arm, logged.assigned_arm) as arm,
            coalesce(assignments.tie_breaker, '') as tie_breaker,
            logged.is_superseded and assignments.customer_id is null as is_superseded,
            coalesce(lower(assignments.arm) != lower(logged.assigned_arm), false) as is_overridden
        from assignments
        full outer join logged
            on
                assignments.customer_id = logged.customer_id
                and assignments.assigned_on = logged.run_date
                and assignments.number_in_day = 1
    )

    select
        concat_ws(':', {{ customer }}, cast({{ profit_targeting.micros('decided_at') }} as string)) as unit_id,
        {{ customer }} as customer_id,
        '' as source_session_id,
        cast(null as timestamp) as session_started_at,
        assigned_at,
        decided_at,
        decided_at as known_at,
        {{ profit_targeting.window_end('decided_at') }} as window_end,
        arm,
        wave,
        tie_breaker,
        is_given,
        is_overridden,
        coalesce(given_propensity, case when not is_overridden then logged_propensity end) as propensity,
        coalesce(offer_terms != {{ profit_targeting.sql_text(profit_targeting.offer_terms_text()) }}, false) as has_other_terms,
        case
            when is_superseded then 'superseded'
            when not is_randomised and not is_overridden and given_propensity is null then 'not_randomised'
        end as exclusion
    from paired
    -- A logged decision keeps the id that it was made for.
    {{ profit_targeting.join_customer('customer_id', 'case when not is_logged then decided_at end') }}
{% endmacro %}
