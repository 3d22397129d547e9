{# The name of one of the package's macros, which must keep to its own. #}
{% macro setting(name) %}
    {{ exceptions.raise_compiler_error("The package called the consumer's macro.") }}
{% endmacro %}
