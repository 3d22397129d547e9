{% macro preflight() %}
{% endmacro %}
