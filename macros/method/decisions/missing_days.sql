{# A condition: the feed that supplies the outcomes has a hole between these two moments. #}
{% macro touches_missing_days(starts_at, ends_at) -%}
    exists (
        select 1 from {{ ref('profit_targeting', 'int_targeting__missing_days') }} as holes
        where
            holes.supplies_outcomes
            and holes.missing_from < {{ ends_at }}
            and holes.missing_until > {{ starts_at }}
    )
{%- endmacro %}

{# Purchase events alone are never judged, since a day without them may be a day without sales. #}
{% macro outcome_feed() %}
    {{ return('orders' if profit_targeting.input_is_set('orders') or profit_targeting.is_demo() else 'events') }}
{% endmacro %}

{# One row for each of targeting_closed_days, as a day_number(). #}
{% macro closed_days() %}
    select cast(null as int) as day where false
    {%- for day in profit_targeting.setting('closed_days') | unique %}
    union all select {{ (day - modules.datetime.date(1970, 1, 1)).days }}
    {%- endfor %}
{% endmacro %}

{# Whole hours since 1970 on the local clock, and the moment in UTC at which such an hour starts. #}
{% macro local_hour(timestamp) -%}
    cast(floor({{ profit_targeting.micros(profit_targeting.local_time(timestamp)) }} / 36e8) as bigint)
{%- endmacro %}

{% macro start_of_local_hour(hour) -%}
    {{ profit_targeting.wall_clock_as_utc(
        profit_targeting.micros_as_utc('(' ~ hour ~ ') * 3600000000'), profit_targeting.setting('timezone')
    ) }}
{%- endmacro %}
