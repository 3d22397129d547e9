{# Suppressions are absolute, so a stale or doubtful reading of them stops the build. #}

{% macro check_suppressible() %}
    {% set units = profit_targeting.units_input() %}
    {% if profit_targeting.has_campaign_table() and profit_targeting.has_row_number_ids(units) and profit_targeting.is_building() %}
        {% do profit_targeting.fail(
            'targeting_suppressions is set, but targeting_' ~ units ~ ' has only row numbers for ids, so nobody could be suppressed. '
            ~ profit_targeting.list_columns(profit_targeting.input_columns(units))
            ~ ' Add a customer_id or unit_id column, or name yours in targeting_columns.'
        ) %}
    {% endif %}
{% endmacro %}

{# A what-if runs no Python. If the file has changed since it was converted, SQL reads it itself. #}
{% macro current_suppressions(location) %}
    {% set digest = profit_targeting.files_digest(location.given) %}
    {% if not digest %}
        {% do profit_targeting.refuse_absent_input('suppressions', dict(location, kind='parquet')) %}
    {% elif profit_targeting.files_exist(location.path | replace('*.parquet', digest ~ '.read')) %}
        {{ return(profit_targeting.readable_relation(location)) }}
    {% endif %}
    {{ return(profit_targeting.read_plain_csv(location.given)) }}
{% endmacro %}
