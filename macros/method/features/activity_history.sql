{# Activity in the days before each moment; for one inside a given session, before the session's
   first slot. Whole days are read from daily totals, and only the days at a period's two ends from
   slices, so the work does not grow with the square of a bot's activity. #}
{% macro activity_history(moments, slices, open_slices) %}
    {% set all_days = profit_targeting.history_days() %}
    {% set slots_a_day = 86400 // profit_targeting.slot_seconds() %}
    {% set counts = {
        'visits': ('case when first_at = session_started_at then 1 else 0 end', all_days),
        'cart_visits': ('case when first_cart_at is null then 0 else 1 end', all_days),
        'page_views': ('page_views', all_days),
        'item_views': ('item_views', [30]),
        'searches': ('searches', [30]),
        'cart_adds': ('cart_adds', [30]),
        'checkouts': ('checkouts', [30]),
        'sale_views': ('sale_views', [90]),
    } %}
    {% set extremes = {'first_at': ('min', 'least'), 'last_at': ('max', 'greatest'), 'last_cart_at': ('max', 'greatest')} %}
    {% set columns = counts | list + extremes | list %}

    with anchored as (
        select
            *,
            coalesce({{ profit_targeting.slot('session_started_at') }}, open_slot) as anchor_slot
        from {{ moments }}
    ),

    anchors as (
        select distinct
            history_id,
            anchor_slot,
            cast(floor(anchor_slot / {{ slots_a_day }}) as int) as anchor_day
        from anchored
    ),

    activity as (
        select
            history_id,
            slot,
            cast(floor(slot / {{ slots_a_day }}) as int) as slot_day,
            {%- for name, (count, _) in counts.items() %}
            cast({{ count }} as double) as {{ name }},
            {%- endfor %}
            {{ extremes | join(', ') }}
        from {{ slices }}
        where history_id in (select history_id from anchors)
    ),

    daily as (
        select
            history_id,
            slot_day
            {%- for name in columns %},
            {{ extremes.get(name, ['sum'])[0] }}({{ name }}) as {{ name }}
            {%- endfor %}
        from activity
        group by history_id, slot_day
    ),

    end_days as (
        select
            anchors.*,
            ends.days_back,
            anchors.anchor_day - ends.days_back as slot_day
        from anchors
        cross join (select {{ ([0] + all_days) | join(' as days_back union all select ') }} as days_back) as ends
    ),

    -- Each row counts in the periods whose length in days lies between its shortest and its longest.
    earlier as (
        select
            anchors.history_id,
            anchors.anchor_slot,
            anchors.anchor_day - daily.slot_day + 1 as shortest,
            {{ all_days | last }} as longest,
            daily.{{ columns | join(', daily.') }}
        from anchors
        inner join daily on anchors.history_id = daily.history_id
        where anchors.anchor_day - daily.slot_day between 1 and {{ all_days | last - 1 }}
        union all
        select
            end_days.history_id,
            end_days.anchor_slot,
            end_days.days_back as shortest,
            coalesce(nullif(end_days.days_back, 0), {{ all_days | last }}) as longest,
            activity.{{ columns | join(', activity.') }}
        from end_days
        inner join activity on end_days.history_id = activity.history_id and end_days.slot_day = activity.slot_day
        where case
            when end_days.days_back = 0 then activity.slot < end_days.anchor_slot
            else activity.slot >= end_days.anchor_slot - end_days.days_back * {{ slots_a_day }}
        end
    ),

    closed as (
        select
            history_id,
            anchor_slot
            {%- for name, (_, periods) in counts.items() %}
            {%- for days in periods %},
            sum(case when {{ days }} between shortest and longest then {{ name }} end) as {{ name }}_{{ days }}d
            {%- endfor %}
            {%- endfor %}
            {%- for name, (extreme, _) in extremes.items() %},
            {{ extreme }}({{ name }}) as {{ name }}
            {%- endfor %}
        from earlier
        group by history_id, anchor_slot
    ),

    latest as (
        select
            unit_id
            {%- for name, (count, _) in counts.items() %},
            sum({{ count }}) as {{ name }}
            {%- endfor %}
            {%- for name, (extreme, _) in extremes.items() %},
            {{ extreme }}({{ name }}) as {{ name }}
            {%- endfor %}
        from {{ open_slices }}
        where is_history
        group by unit_id
    )

    select
        anchored.*
        {%- for name, (_, periods) in counts.items() %}
        {%- for days in periods %},
        coalesce(closed.{{ name }}_{{ days }}d, 0) + coalesce(latest.{{ name }}, 0) as {{ name }}_{{ days }}d
        {%- endfor %}
        {%- endfor %}
        {%- for name, (_, combine) in extremes.items() %},
        {{ combine }}(closed.{{ name }}, latest.{{ name }}) as {{ name }}
        {%- endfor %}
    from anchored
    left join closed on anchored.history_id = closed.history_id and anchored.anchor_slot = closed.anchor_slot
    left join latest on anchored.unit_id = latest.unit_id
{% endmacro %}
