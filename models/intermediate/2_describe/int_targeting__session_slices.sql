{{ config(enabled=profit_targeting.has_events()) }}
{{ profit_targeting.reload_days_config() }}
{{ profit_targeting.check_mapping('event_types', 'event_name', 'event_type') }}
{{ profit_targeting.check_mapping('channels', 'source', 'channel') }}

{% set plan = profit_targeting.slices_plan() %}
{{ profit_targeting.mark_outdated_rows(plan) }}
{% set settings = profit_targeting.session_settings() %}
{% set cap_slots = settings.cap_seconds // settings.slot_seconds %}

-- An event's session follows from earlier events alone, so a day once built never changes.

with events as (
    {{ profit_targeting.visitor_events(plan) }}
),

slices as (
    select
        visitor_id,
        source_session_id,
        slot,
        {{ profit_targeting.measures_of_events() }},
        min(case when event_type = 'add_to_cart' then event_at end) as first_cart_at,
        {{ profit_targeting.smallest(
            "case when is_page_view then event_at end", settings.decision_page_view
        ) }} as page_view_times
    from events
    group by visitor_id, source_session_id, slot
    having not {{ profit_targeting.is_placeholder('visitor_id') }}
),

labelled as (
    {{ profit_targeting.with_channel('slices') }}
),

timeline as (
    select
        visitor_id,
        source_session_id,
        slot,
        first_at,
        last_at,
        page_views,
        cart_adds,
        cast(null as timestamp) as run_started_at
    from slices
    {% if plan.first_day %}
        -- The cap bounds how far back a session that goes on can reach.
        union all
        select
            visitor_id,
            source_session_id,
            slot,
            first_at,
            last_at,
            page_views,
            cart_adds,
            run_started_at
        from {{ this }}
        where
            {{ profit_targeting.from_first_day(plan, profit_targeting.session_cap_days() + 1) }}
            and not {{ profit_targeting.from_first_day(plan) }}
            and (visitor_id, source_session_id) in (
                select slices.visitor_id, slices.source_session_id from slices
            )
    {% endif %}
),

gaps as (
    select
        *,
        {{ profit_targeting.seconds_between(
            'lag(last_at) over (partition by visitor_id, source_session_id order by slot)', 'first_at'
        ) }} as gap_seconds,
        case
            when source_session_id = '' then {{ settings.idle_seconds }}
            else {{ settings.cap_seconds }}
        end as longest_gap
    from timeline
),

-- A run is unbroken activity. It is one session, unless it outlasts the cap.
runs as (
    select
        visitor_id,
        source_session_id,
        slot,
        first_at,
        page_views,
        cart_adds,
        max(coalesce(
            run_started_at,
            case when gap_seconds is null or gap_seconds > longest_gap then first_at end
        )) over (
            partition by visitor_id, source_session_id order by slot rows unbounded preceding
        ) as run_started_at
    from gaps
),

sessions as (
    select
        visitor_id,
        source_session_id,
        slot,
        run_started_at,
        min(first_at) over session_so_far as session_started_at,
        (sum(page_views) over session_so_far) - page_views as earlier_page_views,
        (sum(cart_adds) over session_so_far) - cart_adds as earlier_cart_adds
    from runs
    window session_so_far as (
        partition by
            visitor_id,
            source_session_id,
            run_started_at,
            floor((slot - {{ profit_targeting.slot('run_started_at') }}) / {{ cap_slots }})
        order by slot rows unbounded preceding
    )
)

select
    slices.visitor_id,
    slices.source_session_id,
    slices.slot,
    sessions.run_started_at,
    sessions.session_started_at,
    {% for measure in settings.measures %}
        slices.{{ measure }},
    {% endfor %}
    slices.channel,
    case when sessions.earlier_cart_adds = 0 then slices.first_cart_at end as first_cart_at,
    case
        when sessions.earlier_page_views < {{ settings.decision_page_view }}
            then {{ profit_targeting.list_item(
                'slices.page_view_times',
                settings.decision_page_view ~ ' - cast(sessions.earlier_page_views as bigint)'
            ) }}
    end as decided_at,
    {{ profit_targeting.load_columns(plan) }},
    cast(slices.first_at as date) as event_date
from labelled as slices
inner join sessions
    on
        slices.visitor_id = sessions.visitor_id
        and slices.source_session_id = sessions.source_session_id
        and slices.slot = sessions.slot
