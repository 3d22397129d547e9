{# Every session before the run date. Its customer is who the visitor was known to be at its decision
   page view, or at its end if it has none. #}
{% macro visitor_sessions() %}
    {% set customer = profit_targeting.known_customer('visitor_id') %}
    select
        sessions.*,
        {{ customer }} as customer_id,
        {{ profit_targeting.visitor_session_id(customer) }} as session_id
    from (
        select
            visitor_id,
            source_session_id,
            session_started_at,
            max(decided_at) as decided_at,
            {{ profit_targeting.earliest('channel', 'first_at') }} as channel,
            {{ profit_targeting.measures_of_slices() }}
        from {{ profit_targeting.local_ref('int_targeting__session_slices') }}
        where last_at < {{ profit_targeting.cut_off() }}
        group by visitor_id, source_session_id, session_started_at
    ) as sessions
    {{ profit_targeting.join_customer('visitor_id', profit_targeting.just_after('coalesce(decided_at, last_at)')) }}
{% endmacro %}

{# The sessions that reached the decision page view, as moments. Events at that very instant are known. #}
{% macro session_moments() %}
    {% set customer = profit_targeting.known_customer('visitor_id') %}
    select
        {{ profit_targeting.visitor_session_id(customer) }} as unit_id,
        {{ customer }} as customer_id,
        source_session_id,
        session_started_at,
        decided_at,
        {{ profit_targeting.just_after('decided_at') }} as known_at,
        event_date
    from {{ ref('profit_targeting', 'int_targeting__session_slices') }}
    {{ profit_targeting.join_customer('visitor_id', profit_targeting.just_after('decided_at')) }}
    where decided_at < {{ profit_targeting.cut_off() }}
{% endmacro %}

{# A customer may start two sessions at one instant, so the id of one on a device of theirs names it. #}
{% macro visitor_session_id(customer) -%}
    {%- set session_id = profit_targeting.session_id(customer, 'source_session_id', 'session_started_at') -%}
    {{ "concat_ws(':', " ~ session_id ~ ', owners.owned_id)' if profit_targeting.links_visitors() else session_id }}
{%- endmacro %}

{% macro just_after(moment) -%}
    {{ profit_targeting.micros_as_utc(profit_targeting.micros(moment) ~ ' + 1') }}
{%- endmacro %}
