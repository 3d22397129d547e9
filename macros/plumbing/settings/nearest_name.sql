{# The share of letter pairs that two names have in common. #}
{% macro likeness(left, right) %}
    {% set pairs = [] %}
    {% for name in [left | string | lower, right | lower] %}
        {% do pairs.append(set(zip('^' ~ name, name ~ '$'))) %}
    {% endfor %}
    {{ return(2 * pairs[0].intersection(pairs[1]) | length / (pairs[0] | length + pairs[1] | length)) }}
{% endmacro %}

{% macro nearest_name(name, known_names) %}
    {% set scored = [] %}
    {% for known in known_names %}
        {% do scored.append((profit_targeting.likeness(name, known), known)) %}
    {% endfor %}
    {{ return((scored | max)[1]) }}
{% endmacro %}
