{# Past decisions at session grain: the user's assignments, each at its session's decision page view. #}
{% macro session_decisions() %}
    {% set idle = "interval '" ~ profit_targeting.setting('idle_minutes') ~ "' minute" %}

    -- The log is left out: a nightly list reaches a session only after it has ended.

    with assignments as (
        select
            *,
            row_number() over (partition by customer_id order by assigned_at, tie_breaker, session_id) as assignment_number
        from {{ ref('profit_targeting', 'stg_targeting__assignments') }}
    ),

    -- An assignment may name a device, or the customer who logged in on it.
    named_visitors as (
        select distinct customer_id as named_as, {{ profit_targeting.id_key('customer_id') }} as visitor_id from assignments
        {% if profit_targeting.links_visitors() %}
        union all
        select owner_id as named_as, owned_id as visitor_id from ({{ profit_targeting.owned_devices() }}) as owners
        where owner_id in (select assignments.customer_id from assignments)
        {% endif %}
    ),

    sessions as (
        select
            named_visitors.named_as,
            visits.customer_id,
            visits.session_id,
            nullif(visits.source_session_id, '') as source_session_id,
            visits.session_started_at as started_at,
            visits.last_at as ended_at,
            visits.decided_at,
            min(case when visits.page_views > 0 then visits.session_started_at end) over (
                partition by named_visitors.named_as order by visits.session_started_at, visits.session_id
                rows between 1 following and unbounded following
            ) as next_started_at
        from ({{ profit_targeting.visitor_sessions() }}) as visits
        inner join named_visitors on visits.visitor_id = named_visitors.visitor_id
    ),

    -- An assignment names its session by the user's id or by ours, or else falls within it.
    matches as (
        select
            sessions.*,
            assignments.assignment_number,
            row_number() over (
                partition by assignments.customer_id, assignments.assignment_number
                order by
                    greatest(
                        {{ profit_targeting.seconds_between('assignments.assigned_at', 'sessions.started_at') }},
                        {{ profit_targeting.seconds_between('sessions.ended_at', 'assignments.assigned_at') }},
                        0
                    ),
                    abs({{ profit_targeting.seconds_between('sessions.decided_at', 'assignments.assigned_at') }}) nulls last,
                    sessions.session_id
            ) as closeness
        from assignments
        inner join sessions on assignments.customer_id = sessions.named_as
        where
            assignments.session_id in (sessions.source_session_id, sessions.session_id)
            or (
                (assignments.session_id is null or sessions.source_session_id is null)
                and assignments.assigned_at between sessions.started_at and sessions.ended_at + {{ idle }}
            )
    ),

    placed as (
        select
            coalesce(matches.customer_id, assignments.customer_id) as customer_id,
            assignments.assigned_at,
            assignments.arm,
            assignments.wave,
            assignments.propensity,
            assignments.tie_breaker,
            matches.session_id,
            matches.source_session_id,
            matches.started_at,
            matches.decided_at as reached_at,
            coalesce(matches.decided_at, assignments.assigned_at) as decided_at,
            least(
                coalesce(matches.ended_at, assignments.assigned_at) + {{ idle }},
                case when matches.next_started_at > matches.ended_at then matches.next_started_at end
            ) as window_end,
            visitors.named_as is not null as has_events
        from assignments
        left join matches
            on
                assignments.customer_id = matches.named_as
                and assignments.assignment_number = matches.assignment_number
                and matches.closeness = 1
        left join (select distinct named_as from sessions) as visitors
            on assignments.customer_id = visitors.named_as
    )

    select
        coalesce(session_id, {{ profit_targeting.session_id('customer_id', "''", 'decided_at') }}) as unit_id,
        customer_id,
        coalesce(source_session_id, '') as source_session_id,
        started_at as session_started_at,
        assigned_at,
        decided_at,
        {{ profit_targeting.just_after('decided_at') }} as known_at,
        window_end,
        arm,
        wave,
        tie_breaker,
        true as is_given,
        false as is_overridden,
        propensity,
        false as has_other_terms,
        case when reached_at is null and has_events then 'no_decision_point' end as exclusion
    from placed
{% endmacro %}
