{# A number, or a word that lifts the limit. #}
{% macro parse_limit(given, spec) %}
    {% if given | string | trim | lower in ['none', 'false', 'off', 'no', 'inf', '.inf', 'infinity'] %}
        {{ return({'value': 1e300}) }}
    {% endif %}
    {% set parsed = profit_targeting.parse_number(given, spec) %}
    {{ return({'cure': parsed.cure ~ ' To lift the limit, write none.'} if 'cure' in parsed else parsed) }}
{% endmacro %}
