{# The load plan of the events. It also has `until`, the end of what is read. #}
{% macro events_plan() %}
    {% set source = ref('profit_targeting', 'stg_targeting__events') %}
    {% set plan = profit_targeting.new_plan(profit_targeting.events_definition()) %}
    {% do plan.update({'until': profit_targeting.load_until()}) %}
    {% if not profit_targeting.can_resume(plan) %}
        {{ return(plan) }}
    {% endif %}

    {# Counting from the last event, not from the run date, catches up after missed nights. #}
    {% set last_micros = run_query('select ' ~ profit_targeting.micros('max(event_at)') ~ ' from ' ~ this)[0][0] | int %}
    {% set after_last = modules.datetime.datetime(1970, 1, 1) + modules.datetime.timedelta(microseconds=last_micros + 1) %}
    {% set until = [plan.until, after_last] | max %}
    {% set lookback_day = [
        profit_targeting.add_days(after_last.date(), -profit_targeting.setting('lookback_days')),
        profit_targeting.lookback_day(until),
    ] | min %}

    {# A day that the source no longer has in full is added to, not replaced. #}
    {% set changed_days %}
        select
            {{ profit_targeting.day_number('offered.event_date') }} as day_number,
            coalesce(offered.source_rows = stored.source_rows and hashes.source_hash = stored.source_hash, false) as is_same,
            offered.source_rows >= stored.source_rows and offered.first_at <= stored.first_at as is_replaceable
        from ({{ profit_targeting.source_days(source, lookback_day, until) }}) as offered
        left join (
            {{ profit_targeting.source_hashes(source, lookback_day, [until, after_last + modules.datetime.timedelta(days=1)] | min) }}
        ) as hashes on offered.event_date = hashes.event_date
        left join (
            select event_date, max(source_rows) as source_rows, max(source_hash) as source_hash, min(event_at) as first_at
            from {{ this }}
            where event_date >= {{ profit_targeting.sql_date(lookback_day) }}
            group by event_date
        ) as stored on offered.event_date = stored.event_date
        order by 1
    {% endset %}
    {% do plan.update({'until': until, 'first_day': profit_targeting.add_days(until.date(), 1)}) %}
    {% for day_number, is_same, is_replaceable in run_query(changed_days) %}
        {% set day = profit_targeting.date_of_day_number(day_number) %}
        {% do plan.update({'first_day': [plan.first_day, day] | min}) if not is_same %}
        {% do plan.dropped_days.append(day) if is_replaceable and day >= plan.first_day %}
    {% endfor %}
    {% set reloaded_days = (after_last.date() - plan.first_day).days + 1 %}
    {% if plan.dropped_days | length < reloaded_days %}
        {% do plan.update({'superseded_rows': profit_targeting.is_stored_retry(source, plan)}) %}
    {% endif %}
    {{ return(plan) }}
{% endmacro %}

{# On a day that is only added to, a stored retry gives way to its original, which came late. #}
{% macro is_stored_retry(source, plan) -%}
    ({{ profit_targeting.from_first_day(plan) }} and exists (
        select 1
        from (
            select customer_id as original_customer_id, event_id as original_id, event_at as original_at
            from {{ source }}
            where {{ profit_targeting.happened_between(plan.first_day, plan.until) }}
        ) as originals
        where original_customer_id = customer_id and original_id = event_id and original_at < event_at
    ))
{%- endmacro %}

{# The run date's own events are loaded, though not used: their file may be gone by tomorrow. #}
{% macro load_until() %}
    {{ return(profit_targeting.day_start(profit_targeting.add_days(profit_targeting.run_date(), 1))) }}
{% endmacro %}

{# The day before the run date, less the lookback. #}
{% macro lookback_day(until) %}
    {{ return(profit_targeting.add_days(until.date(), -2 - profit_targeting.setting('lookback_days'))) }}
{% endmacro %}

{# Loading anew from a glob that matches nothing would only erase what is stored. #}
{% macro check_reload(plan) %}
    {% set input = profit_targeting.open_input('events') %}
    {% if profit_targeting.is_building() and not plan.first_day %}
        {% if not input.relation %}
            {% do profit_targeting.refuse_absent_input('events', input.location) %}
        {% elif 'last_load' in plan %}
            {% do log('The source of the events, or how it is read, has changed. All events are loaded again.', info=true) %}
        {% endif %}
    {% endif %}
    {{ return('') }}
{% endmacro %}

{# What an event says, besides its customer and its id. It is part of events_definition(), so
   a change without a migration deletes every stored event. #}
{% macro event_content() %}
    {{ return([
        'event_at', 'event_name', 'source_session_id', 'value', 'order_id', 'page_type', 'page_url',
        'traffic_source', 'device',
    ]) }}
{% endmacro %}

{# Trackers write a time of zero where they have none. #}
{% macro first_plausible_day() %}
    {{ return('1971-01-01') }}
{% endmacro %}

{% macro happened_between(first_day, until) -%}
    event_at >= {{ profit_targeting.sql_timestamp(first_day or profit_targeting.first_plausible_day()) }}
    and event_at < {{ profit_targeting.sql_timestamp(until) }}
{%- endmacro %}

{# Reads the source's times only. #}
{% macro source_days(source, first_day, until) %}
    select
        cast(event_at as date) as event_date,
        count(*) as source_rows,
        min(event_at) as first_at
    from {{ source }}
    where {{ profit_targeting.happened_between(first_day, until) }}
    group by cast(event_at as date)
{% endmacro %}

{# Lets a night pass over the days of the lookback that have not changed. #}
{% macro source_hashes(source, first_day, until) %}
    {% set columns = ['customer_id', 'event_id'] + profit_targeting.event_content() %}
    select
        cast(event_at as date) as event_date,
        cast({{ profit_targeting.sum_of_hashes(columns, modulus=1000000007) }} as bigint) as source_hash
    from {{ source }}
    where {{ profit_targeting.happened_between(first_day, until) }}
    group by cast(event_at as date)
{% endmacro %}
