{# The stored events may be the only copy of files that are gone, so they are migrated, not rebuilt.

   definition  what an event's customer, time and name were read from. A change loads all events anew.
   reading     the format and the optional columns. After a change every stored event stays, and
               those that the source still holds are read again. #}

{# Format 1 has no column format_version. #}
{% macro stored_events_format() %}
    {{ return(2) }}
{% endmacro %}

{% macro columns_since_format_1() %}
    {{ return({
        'anonymous_id': 'string', 'currency': 'string', 'value_in_usd': 'double', 'batch_position': 'string',
        'completeness': 'int', 'format_version': 'int', 'reading': 'bigint',
    }) }}
{% endmacro %}

{# Only adds empty columns, so it may be killed at any point. #}
{% macro migrate_stored_events() %}
    {% set present = adapter.get_columns_in_relation(this) | map(attribute='name') | list %}
    {% for name, type in profit_targeting.columns_since_format_1().items() if name not in present %}
        {% do run_query('alter table ' ~ this ~ ' add column ' ~ name ~ ' ' ~ type) %}
    {% endfor %}
    {% set newest = run_query('select max(format_version) from ' ~ this)[0][0] %}
    {% if newest is not none and newest > profit_targeting.stored_events_format() %}
        {% do profit_targeting.fail(
            this.identifier ~ ' is stored in format ' ~ newest ~ ', and this release of profit_targeting knows formats up to '
            ~ profit_targeting.stored_events_format() ~ '. Nothing was changed. Upgrade the dbt package and its Python library.'
        ) %}
    {% endif %}
{% endmacro %}

{% macro events_reading() %}
    {{ return(profit_targeting.settings_hash([
        profit_targeting.stored_events_format(), profit_targeting.column_mapping('events') | dictsort,
    ])) }}
{% endmacro %}

{# Per mapping of columns, the settings that make the definition. #}
{% macro events_definitions(mappings) %}
    {% set source = profit_targeting.given_vars().get('targeting_events') %}
    {% if profit_targeting.is_demo() %}
        {% set shop = ref('profit_targeting', 'stg_targeting__demo_shop') %}
        {% set source = run_query('select cast(first_day as string) from ' ~ shop) | map('first') | list if profit_targeting.is_building() %}
    {% elif profit_targeting.input_is_set('events') %}
        {% set source = var('targeting_events') %}
    {% endif %}
    {# Stored definitions are hashes of exactly this list, so it never changes. #}
    {% set rest = [[
        'event_at', 'event_name', 'source_session_id', 'value', 'order_id', 'page_type', 'page_url',
        'traffic_source', 'device',
    ]] %}
    {% for name in ['events_format', 'timezone', 'date_order', 'decimal_mark', 'encoding'] %}
        {% do rest.append(profit_targeting.setting(name)) %}
    {% endfor %}

    {% set definitions = [] %}
    {% for mapping in mappings %}
        {% do definitions.append([source | string, mapping | dictsort] + rest) %}
    {% endfor %}
    {{ return(definitions) }}
{% endmacro %}

{# The required columns' mapping, and then each mapping that today's may have grown from: format 1
   counted the optional columns too, and today's anonymous_id may have been the customer_id. #}
{% macro earlier_event_mappings() %}
    {% set mapping = profit_targeting.column_mapping('events') %}
    {% set required = profit_targeting.input_layout('events').required %}
    {% set mappings = [dict(mapping.items() | selectattr(0, 'in', required))] %}
    {% if mapping.get('anonymous_id') and 'customer_id' in required %}
        {% do mappings.append(dict(mappings[0], customer_id=mapping.anonymous_id)) %}
        {% if profit_targeting.name_key(mapping.anonymous_id) == 'customer_id' %}
            {% do mappings.append(dict(mappings[0].items() | rejectattr(0, '==', 'customer_id'))) %}
        {% endif %}
    {% endif %}
    {% for role, column in mapping.items() if role not in required + ['anonymous_id', 'currency'] %}
        {% for earlier in mappings[:] %}
            {% do mappings.extend([dict(earlier, **{role: column}), dict(earlier, **{role: none})]) %}
        {% endfor %}
    {% endfor %}
    {{ return(mappings) }}
{% endmacro %}
