{# Each layout of the events, as the SQL of the same columns. GA4's is in ga4.sql. #}

{% macro reads_ga4() %}
    {{ return('user_pseudo_id' in profit_targeting.input_layout('events').roles) }}
{% endmacro %}

{% macro event_columns() %}
    {% set input = profit_targeting.open_input('events') %}
    {{ return(profit_targeting.ga4_columns(input) if profit_targeting.reads_ga4() else profit_targeting.standard_columns(input)) }}
{% endmacro %}

{% macro standard_columns(input) %}
    {% set layout = profit_targeting.input_layouts().events %}
    {% set columns = {
        'written_time': profit_targeting.input_text('events', 'event_at'),
        'page_url': 'cast(null as string)',
        'value_in_usd': 'cast(null as double)',
        'batch_position': 'cast(null as string)',
        'completeness': 'cast(null as int)',
        'lacks_consent': 'false',
    } %}
    {% for role, type in layout.roles.items() %}
        {% set value = profit_targeting.input_value('events', role) %}
        {% set is_optional_text = type in ['id', 'text'] and role not in layout.required %}
        {% do columns.update({role: profit_targeting.unless_not_set(value) if is_optional_text else value}) %}
    {% endfor %}
    {% set marks = profit_targeting.find_column(input.columns, ['targeting_currency']) %}
    {% do columns.update({'currency': 'coalesce(' ~ columns.currency ~ ', ' ~ marks.sql ~ ')'}) if marks %}
    {{ return(columns) }}
{% endmacro %}

{# Google Analytics writes `(not set)` for a gap. #}
{% macro unless_not_set(text) -%}
    nullif({{ text }}, '(not set)')
{%- endmacro %}
