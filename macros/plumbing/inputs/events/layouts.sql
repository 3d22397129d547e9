{# Each layout of the events, as the SQL of the same columns. #}

{% macro event_columns() %}
    {% set input = profit_targeting.open_input('events') %}
    {{ return(profit_targeting.ga4_columns(input) if 'user_pseudo_id' in input.types else profit_targeting.standard_columns()) }}
{% endmacro %}

{% macro standard_columns() %}
    {% set columns = {
        'written_time': profit_targeting.input_text('events', 'event_at'),
        'page_url': 'cast(null as string)',
        'value_in_usd': 'cast(null as double)',
    } %}
    {% for role in profit_targeting.input_layouts().events.roles %}
        {% do columns.update({role: profit_targeting.input_value('events', role)}) %}
    {% endfor %}
    {% set marks = profit_targeting.find_column(profit_targeting.input_columns('events'), ['targeting_currency']) %}
    {% do columns.update({'currency': 'coalesce(' ~ columns.currency ~ ', ' ~ marks.sql ~ ')'}) if marks %}
    {{ return(columns) }}
{% endmacro %}

{# Every nested field is cast, since one that is null throughout a file has the wrong type there. #}
{% macro ga4_columns(input) %}
    {% set name = profit_targeting.input_value('events', 'event_name') %}
    {% set url = profit_targeting.ga4_parameter(input, 'page_location', 'string_value') %}
    {% set traffic %}
        coalesce(
            nullif(concat_ws(
                ' / ',
                {{ profit_targeting.ga4_parameter(input, 'source', 'string_value') }},
                {{ profit_targeting.ga4_parameter(input, 'medium', 'string_value') }}
            ), ''),
            nullif(concat_ws(
                ' / ',
                {{ profit_targeting.ga4_field(input, 'traffic_source', 'source') }},
                {{ profit_targeting.ga4_field(input, 'traffic_source', 'medium') }}
            ), '')
        )
    {% endset %}
    {% set device_id = profit_targeting.input_value('events', 'user_pseudo_id') %}
    {% set links = profit_targeting.links_visitors() %}
    {% set amounts = profit_targeting.ga4_amounts(input, name) %}
    {{ return({
        'customer_id': profit_targeting.input_value('events', 'customer_id') if links else device_id,
        'anonymous_id': device_id if links else 'cast(null as string)',
        'event_at': profit_targeting.input_value('events', 'event_timestamp'),
        'written_time': profit_targeting.input_text('events', 'event_timestamp'),
        'event_type': name,
        'event_id': 'cast(null as string)',
        'session_id': profit_targeting.ga4_parameter(input, 'ga_session_id', 'int_value'),
        'value': amounts.value,
        'value_in_usd': amounts.value_in_usd,
        'currency': amounts.currency,
        'order_id': 'nullif(nullif(trim(' ~ profit_targeting.ga4_field(input, 'ecommerce', 'transaction_id') ~ "), '(not set)'), '')",
        'page_url': 'case when ' ~ name ~ " = 'page_view' then " ~ url ~ ' end',
        'page_type': 'cast(null as string)',
        'channel': 'case when ' ~ name ~ " = 'page_view' then " ~ traffic ~ ' end',
        'device': profit_targeting.ga4_field(input, 'device', 'category'),
    }) }}
{% endmacro %}

{# Cart and item events list other items besides their own, so only purchases and refunds have a
   value. Where the shop sent no amount, GA4 writes null, and 0 dollars. #}
{% macro ga4_amounts(input, name) %}
    {% set amounts = {} %}
    {% for suffix in ['', '_in_usd'] %}
        {% set amount -%}
            case
                when {{ name }} = 'refund'
                    then -abs(try_cast({{ profit_targeting.ga4_field(input, 'ecommerce', 'refund_value' ~ suffix) }} as double))
                else try_cast({{ profit_targeting.ga4_field(input, 'ecommerce', 'purchase_revenue' ~ suffix) }} as double)
            end
        {%- endset %}
        {% do amounts.update({suffix: amount}) %}
    {% endfor %}
    {% set own, dollars = amounts.values() %}
    {% set currency -%}
        case
            when {{ own }} is not null then nullif(trim({{ profit_targeting.ga4_parameter(input, 'currency', 'string_value') }}), '')
            when {{ dollars }} <> 0 then 'USD'
        end
    {%- endset %}
    {{ return({
        'value': 'coalesce(' ~ own ~ ', nullif(' ~ dollars ~ ', 0))',
        'value_in_usd': 'case when ' ~ own ~ ' = 0 or ' ~ dollars ~ ' <> 0 then ' ~ dollars ~ ' end',
        'currency': currency,
    }) }}
{% endmacro %}

{# A nested field as text. Null where the export lacks it. #}
{% macro ga4_field(input, parent, field) -%}
    {%- set column = profit_targeting.find_column(input.columns, [parent]) -%}
    {%- set is_there = column and modules.re.search('\\b' ~ field ~ '\\b', column.type) -%}
    cast({{ column.sql ~ '.' ~ profit_targeting.sql_identifier(field) if is_there else 'null' }} as string)
{%- endmacro %}

{% macro ga4_parameter(input, key, field) -%}
    {%- set column = input.roles.get('event_params') -%}
    {%- if column and 'string_value' not in column.type and profit_targeting.is_building() -%}
        {%- do profit_targeting.fail(
            "Column 'event_params' of targeting_events is " ~ column.type[:80] ~ ", not GA4's nested list of keys and values."
            ~ ' Export the table as Parquet, or map a flat table with targeting_events_format: standard.'
        ) -%}
    {%- endif -%}
    cast({{ profit_targeting.keyed_value(column.sql, key) ~ '.' ~ field if column else 'null' }} as string)
{%- endmacro %}

{# Everything that decides how the source's rows are read. A change loads them all again. #}
{% macro events_definition() %}
    {% set source = profit_targeting.given_vars().get('targeting_events') %}
    {% if profit_targeting.is_demo() %}
        {% set shop = ref('profit_targeting', 'stg_targeting__demo_shop') %}
        {% set source = run_query('select cast(first_day as string) from ' ~ shop) | map('first') | list if profit_targeting.is_building() %}
    {% elif profit_targeting.input_is_set('events') %}
        {% set source = var('targeting_events') %}
    {% endif %}
    {% set settings = [source | string, profit_targeting.column_mapping('events') | dictsort, profit_targeting.event_content()] %}
    {% for name in ['events_format', 'timezone', 'date_order', 'decimal_mark', 'encoding'] %}
        {% do settings.append(profit_targeting.setting(name)) %}
    {% endfor %}
    {{ return(settings) }}
{% endmacro %}
