{# Arithmetic on naive UTC timestamps, and the calendar of targeting_timezone. #}

{% macro micros(timestamp) -%}
    {{ adapter.dispatch('micros', 'profit_targeting')(timestamp) }}
{%- endmacro %}

{% macro default__micros(timestamp) -%}
    epoch_us({{ timestamp }})
{%- endmacro %}

{% macro spark__micros(timestamp) -%}
    unix_micros({{ timestamp }})
{%- endmacro %}

{% macro local_time(timestamp) -%}
    {%- set zone = profit_targeting.setting('timezone') -%}
    {%- if zone == 'UTC' -%}
        {{ timestamp }}
    {%- else -%}
        {{ adapter.dispatch('local_time', 'profit_targeting')(timestamp, profit_targeting.sql_text(zone)) }}
    {%- endif -%}
{%- endmacro %}

{% macro default__local_time(timestamp, zone) -%}
    timezone({{ zone }}, timezone('UTC', {{ timestamp }}))
{%- endmacro %}

{% macro spark__local_time(timestamp, zone) -%}
    from_utc_timestamp({{ timestamp }}, {{ zone }})
{%- endmacro %}

{% macro local_date(timestamp) -%}
    cast({{ profit_targeting.local_time(timestamp) }} as date)
{%- endmacro %}

{# The same time on the local clock, some days later. #}
{% macro local_days_later(timestamp, days) -%}
    {%- set later = '(' ~ profit_targeting.local_time(timestamp) ~ " + interval '" ~ days ~ "' day)" -%}
    {{ profit_targeting.wall_clock_as_utc(later, profit_targeting.setting('timezone')) }}
{%- endmacro %}

{% macro seconds_between(earlier, later) -%}
    (({{ profit_targeting.micros(later) }} - {{ profit_targeting.micros(earlier) }}) / 1e6)
{%- endmacro %}

{# Whole days since 1970, of a date or a timestamp. #}
{% macro day_number(moment) -%}
    cast(floor({{ profit_targeting.micros('cast(' ~ moment ~ ' as timestamp)') }} / 864e8) as int)
{%- endmacro %}

{% macro is_utc_midnight(timestamp) -%}
    {{ timestamp }} = cast(cast({{ timestamp }} as date) as timestamp)
{%- endmacro %}

{# A date arrives as local midnight or, typed as a timestamp, as midnight in UTC. #}
{% macro is_date_only(timestamp) -%}
    ({{ profit_targeting.is_utc_midnight(timestamp) }}
    or {{ profit_targeting.local_time(timestamp) }} = cast({{ profit_targeting.local_date(timestamp) }} as timestamp))
{%- endmacro %}

{# The last local instant of such a date, by which whatever happened on it is known. #}
{% macro end_of_date(timestamp) -%}
    {%- set day -%}
        case
            when {{ profit_targeting.is_utc_midnight(timestamp) }} then {{ timestamp }}
            else {{ profit_targeting.local_time(timestamp) }}
        end
    {%- endset -%}
    {%- set next_day = profit_targeting.wall_clock_as_utc('(' ~ day ~ " + interval '1' day)", profit_targeting.setting('timezone')) -%}
    {{ profit_targeting.micros_as_utc(profit_targeting.micros(next_day) ~ ' - 1') }}
{%- endmacro %}
