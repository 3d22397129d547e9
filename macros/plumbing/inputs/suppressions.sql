{# Suppressions are absolute, so a stale or doubtful reading of them stops the build. #}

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
