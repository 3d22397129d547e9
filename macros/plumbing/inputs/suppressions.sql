{# Suppressions are absolute, so a stale or doubtful reading of them stops the build. #}

{# A what-if runs no Python. If the file has changed since it was converted, SQL reads it itself. #}
{% macro current_suppressions(location) %}
    {% set digest = profit_targeting.files_digest(location.given) %}
    {% if not digest %}
        {% do profit_targeting.refuse_absent_input('suppressions', dict(location, kind='parquet')) %}
    {% elif profit_targeting.files_exist(location.path | replace('*.parquet', digest ~ '.read')) %}
        {{ return(profit_targeting.readable_relation(location)) }}
    {% endif %}
    {{ return(profit_targeting.read_plain_csv(location.given, profit_targeting.wanted_names('suppressions').customer_id[0])) }}
{% endmacro %}

{% macro check_suppressions() %}
    {% set input = profit_targeting.open_input('suppressions') %}
    {% set twins = input.columns | selectattr('key', '==', input.roles.get('customer_id', {}).get('key')) | list %}
    {% if twins | length > 1 and profit_targeting.is_building() %}
        {% do profit_targeting.fail(
            "targeting_suppressions has ids in both '" ~ twins[0].name ~ "' and '" ~ twins[1].name
            ~ "'. Put them all in one column, with the same name in every file."
        ) %}
    {% endif %}
    {{ return(profit_targeting.check_digits('suppressions')) }}
{% endmacro %}
