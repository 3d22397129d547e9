{# Users' times as naive UTC, whatever the DuckDB session's zone. Spark's session runs in UTC. #}

{% macro text_matches(text, pattern) -%}
    {{ adapter.dispatch('text_matches', 'profit_targeting')(text, profit_targeting.sql_text(pattern)) }}
{%- endmacro %}

{% macro default__text_matches(text, pattern) -%}
    regexp_matches({{ text }}, {{ pattern }})
{%- endmacro %}

{% macro spark__text_matches(text, pattern) -%}
    regexp_like({{ text }}, {{ pattern }})
{%- endmacro %}

{% macro instant_as_utc(instant) -%}
    {{ adapter.dispatch('instant_as_utc', 'profit_targeting')(instant) }}
{%- endmacro %}

{% macro default__instant_as_utc(instant) -%}
    make_timestamp(epoch_us({{ instant }}))
{%- endmacro %}

{% macro spark__instant_as_utc(instant) -%}
    {{ instant }}
{%- endmacro %}

{% macro wall_clock_as_utc(timestamp, zone) -%}
    {%- if zone == 'UTC' -%}
        {{ timestamp }}
    {%- else -%}
        {{ adapter.dispatch('wall_clock_as_utc', 'profit_targeting')(timestamp, profit_targeting.sql_text(zone)) }}
    {%- endif -%}
{%- endmacro %}

{% macro default__wall_clock_as_utc(timestamp, zone) -%}
    {{ profit_targeting.instant_as_utc('timezone(' ~ zone ~ ', ' ~ timestamp ~ ')') }}
{%- endmacro %}

{% macro spark__wall_clock_as_utc(timestamp, zone) -%}
    to_utc_timestamp({{ timestamp }}, {{ zone }})
{%- endmacro %}

{% macro offset_text_as_utc(text) -%}
    {{ adapter.dispatch('offset_text_as_utc', 'profit_targeting')(text) }}
{%- endmacro %}

{# DuckDB's cast wants seconds, and no space before the offset. #}
{% macro default__offset_text_as_utc(text) -%}
    {%- set with_seconds = "regexp_replace(" ~ text ~ ", '^(.{11}[0-9]+:[0-9]+)([ ZU+-])', '\\1:00\\2')" -%}
    {{ profit_targeting.instant_as_utc("try_cast(regexp_replace(" ~ with_seconds ~ ", ' ([Z+-])', '\\1') as timestamptz)") }}
{%- endmacro %}

{% macro spark__offset_text_as_utc(text) -%}
    try_cast({{ text }} as timestamp)
{%- endmacro %}

{% macro micros_as_utc(micros) -%}
    {{ adapter.dispatch('micros_as_utc', 'profit_targeting')(micros) }}
{%- endmacro %}

{% macro default__micros_as_utc(micros) -%}
    make_timestamp({{ micros }})
{%- endmacro %}

{% macro spark__micros_as_utc(micros) -%}
    timestamp_micros({{ micros }})
{%- endmacro %}
