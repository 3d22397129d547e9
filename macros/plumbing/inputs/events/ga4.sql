{# GA4's BigQuery export, in the layouts that it has had since 2020. Any nested field may be missing. #}

{% macro ga4_columns(input) %}
    {% set name = profit_targeting.input_value('events', 'event_name') %}
    {% set device_id = profit_targeting.input_value('events', 'user_pseudo_id') %}
    {% set links = profit_targeting.links_visitors() %}
    {% set url = profit_targeting.ga4_parameter(input, 'page_location') %}
    {% set amounts = profit_targeting.ga4_amounts(input, name) %}
    {% set consent = 'privacy_info.analytics_storage' %}
    {{ return({
        'customer_id': profit_targeting.input_value('events', 'customer_id') if links else device_id,
        'anonymous_id': device_id if links else 'cast(null as string)',
        'event_at': profit_targeting.input_value('events', 'event_timestamp'),
        'written_time': profit_targeting.input_text('events', 'event_timestamp'),
        'event_type': name,
        'event_id': 'cast(null as string)',
        'session_id': profit_targeting.ga4_session_id(input),
        'value': amounts.value,
        'value_in_usd': amounts.value_in_usd,
        'currency': amounts.currency,
        'order_id': profit_targeting.ga4_filled(profit_targeting.ga4_field(input, 'ecommerce.transaction_id')),
        'page_url': 'case when ' ~ name ~ " = 'page_view' then " ~ url ~ ' end',
        'page_type': 'cast(null as string)',
        'channel': profit_targeting.ga4_traffic_source(input, name, url),
        'device': profit_targeting.ga4_field(input, 'device.category'),
        'batch_position': profit_targeting.ga4_batch_position(input),
        'completeness': profit_targeting.ga4_completeness(input),
        'lacks_consent': 'lower(' ~ profit_targeting.ga4_field(input, consent) ~ ") in ('no', 'denied', 'false')"
            if profit_targeting.ga4_has(input, consent) else 'true',
    }) }}
{% endmacro %}

{# GA4 files a parameter under the type in which the shop sent it. #}
{% macro ga4_session_id(input) -%}
    coalesce(
        {{ profit_targeting.ga4_parameter(input, 'ga_session_id', 'int_value') }},
        {{ profit_targeting.ga4_filled(profit_targeting.ga4_parameter(input, 'ga_session_id')) }},
        {{ profit_targeting.ga4_whole_number(profit_targeting.ga4_parameter(input, 'ga_session_id', 'double_value')) }}
    )
{%- endmacro %}

{# Cart and item events list other items besides their own, so only purchases and refunds have a
   value. Where the shop sent no amount, GA4 writes null, and 0 dollars. #}
{% macro ga4_amounts(input, name) %}
    {% set own = profit_targeting.ga4_amount(input, name, '') %}
    {% set dollars = profit_targeting.ga4_amount(input, name, '_in_usd') %}
    {% set currency -%}
        case
            when {{ own }} is not null then {{ profit_targeting.ga4_filled(profit_targeting.ga4_parameter(input, 'currency')) }}
            when {{ dollars }} <> 0 then 'USD'
        end
    {%- endset %}
    {{ return({
        'value': 'coalesce(' ~ own ~ ', nullif(' ~ dollars ~ ', 0))',
        'value_in_usd': 'case when ' ~ own ~ ' = 0 or ' ~ dollars ~ ' <> 0 then ' ~ dollars ~ ' end',
        'currency': currency,
    }) }}
{% endmacro %}

{% macro ga4_amount(input, name, suffix) -%}
    case
        when {{ name }} = 'refund'
            then -abs(try_cast({{ profit_targeting.ga4_field(input, 'ecommerce.refund_value' ~ suffix) }} as double))
        else try_cast({{ profit_targeting.ga4_field(input, 'ecommerce.purchase_revenue' ~ suffix) }} as double)
    end
{%- endmacro %}

{# The session's own `source / medium`. A click id comes first, since GA4 often files an ad click as
   organic. `traffic_source` is the visitor's first ever, so it comes last. #}
{% macro ga4_traffic_source(input, name, url) -%}
    {%- set last_click = 'session_traffic_source_last_click.' -%}
    {%- set first_ever = profit_targeting.ga4_source(input, 'traffic_source.') -%}
    coalesce(
        case
            when {{ profit_targeting.ga4_filled(profit_targeting.ga4_field(input, 'collected_traffic_source.gclid')) }} is not null
                then 'google / cpc'
        end,
        {{ profit_targeting.ga4_source(input, last_click ~ 'cross_channel_campaign.') }},
        case
            when coalesce(
                {%- for field in ['campaign_id', 'campaign_name', 'customer_id'] %}
                {{ profit_targeting.ga4_filled(profit_targeting.ga4_field(input, last_click ~ 'google_ads_campaign.' ~ field)) }}{{ ',' if not loop.last }}
                {%- endfor %}
            ) is not null then 'google / cpc'
        end,
        {{ profit_targeting.ga4_source(input, last_click ~ 'manual_campaign.') }},
        {{ profit_targeting.ga4_source(input, 'collected_traffic_source.manual_') }},
        case when {{ name }} = 'page_view' then coalesce(
            case
                when instr({{ url }}, 'gclid=') > 0 or {{ profit_targeting.ga4_parameter(input, 'gclid') }} <> '' then 'google / cpc'
            end,
            nullif(concat_ws(
                ' / ', {{ profit_targeting.ga4_parameter(input, 'source') }}, {{ profit_targeting.ga4_parameter(input, 'medium') }}
            ), ''),
            {%- if profit_targeting.ga4_has(input, 'collected_traffic_source') or profit_targeting.ga4_has(input, last_click[:-1]) %}
            {#- This export would name a later session's source, if it had one. #}
            case
                when try_cast({{ profit_targeting.ga4_parameter(input, 'ga_session_number', 'int_value') }} as bigint) > 1
                    then '(direct) / (none)'
            end,
            {%- endif %}
            {{ first_ever }}
        ) end
    )
{%- endmacro %}

{% macro ga4_source(input, prefix) -%}
    nullif(concat_ws(
        ' / ',
        {{ profit_targeting.unless_not_set(profit_targeting.ga4_field(input, prefix ~ 'source')) }},
        {{ profit_targeting.unless_not_set(profit_targeting.ga4_field(input, prefix ~ 'medium')) }}
    ), '')
{%- endmacro %}

{# Events that a browser sends together share their time. Since July 2024 these fields number them. #}
{% macro ga4_batch_position(input) -%}
    nullif(concat_ws(
        ':'
        {%- for field in ['batch_page_id', 'batch_ordering_id', 'batch_event_index'] %},
        {{ profit_targeting.ga4_whole_number(profit_targeting.ga4_field(input, field)) }}
        {%- endfor %}
    ), '')
{%- endmacro %}

{# Ranks the copies of an event. An intraday row lacks what GA4 works out for the daily file. #}
{% macro ga4_completeness(input) -%}
    case when {{ profit_targeting.ga4_batch_position(input) }} is null then 0 else 4 end
    + case when {{ profit_targeting.ga4_has_any(input, ['traffic_source.source', 'traffic_source.medium']) }} then 2 else 0 end
    + case when {{ profit_targeting.ga4_has_any(input, [
        'session_traffic_source_last_click.cross_channel_campaign.source',
        'session_traffic_source_last_click.manual_campaign.source',
        'session_traffic_source_last_click.google_ads_campaign.campaign_id',
    ]) }} then 1 else 0 end
{%- endmacro %}

{% macro ga4_has_any(input, paths) -%}
    {%- for path in paths -%}
        {{ profit_targeting.ga4_field(input, path) }} is not null{{ ' or ' if not loop.last }}
    {%- endfor -%}
{%- endmacro %}

{# Whether the export has a column, a column's field, or a field of a record inside a column. #}
{% macro ga4_has(input, path) %}
    {% set parts = path.split('.') %}
    {% set column = profit_targeting.find_column(input.columns, parts[:1]) %}
    {% set pattern = '\\b' ~ parts[1:] | join('\\W+struct[(<][^()<>]*\\b') ~ '\\b' %}
    {{ return(column is not none and modules.re.search('(?i)' ~ pattern, column.type) is not none) }}
{% endmacro %}

{# A field as text, since one that is null throughout a file has the wrong type there. #}
{% macro ga4_field(input, path) %}
    {% if not profit_targeting.ga4_has(input, path) %}
        {{ return('cast(null as string)') }}
    {% endif %}
    {% set parts = [profit_targeting.find_column(input.columns, path.split('.')[:1]).sql] %}
    {% for field in path.split('.')[1:] %}
        {% do parts.append(profit_targeting.sql_identifier(field)) %}
    {% endfor %}
    {{ return('cast(' ~ parts | join('.') ~ ' as string)') }}
{% endmacro %}

{% macro ga4_parameter(input, key, field='string_value') %}
    {% set column = input.roles.get('event_params') %}
    {% if column and not modules.re.search('(string|int)_value', column.type) and profit_targeting.is_building() %}
        {% do profit_targeting.fail(
            "Column 'event_params' of targeting_events is " ~ column.type[:80] ~ ", not GA4's nested list of keys and values."
            ~ ' Export the table as Parquet or as JSON, or map a flat table with targeting_events_format: standard.'
        ) %}
    {% endif %}
    {% set value = profit_targeting.keyed_value(column.sql, key) ~ '.' ~ field if column and field in column.type else 'null' %}
    {{ return('cast(' ~ value ~ ' as string)') }}
{% endmacro %}

{% macro ga4_filled(text) -%}
    nullif({{ profit_targeting.unless_not_set('trim(' ~ text ~ ')') }}, '')
{%- endmacro %}

{# 7 and 7.0 give one text. #}
{% macro ga4_whole_number(text) -%}
    cast(try_cast(try_cast({{ text }} as double) as bigint) as string)
{%- endmacro %}
