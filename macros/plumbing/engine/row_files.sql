{# What tells the files of an input apart, or none unless it is several files. #}
{% macro file_of_row(name) %}
    {% set input = profit_targeting.open_input(name) %}
    {% set is_pattern = 'path' in input.location and modules.re.search('[*?[]', input.location.path) %}
    {% if not (input.relation and is_pattern and profit_targeting.is_building()) %}
        {{ return(none) }}
    {% endif %}
    {% set file = adapter.dispatch('file_of_row', 'profit_targeting')() %}
    {% set files = run_query('select count(distinct ' ~ file ~ ') from ' ~ input.relation)[0][0] %}
    {{ return(file if files > 1 else none) }}
{% endmacro %}

{% macro default__file_of_row() %}
    {{ return('file_index') }}
{% endmacro %}

{% macro spark__file_of_row() %}
    {{ return('_metadata.file_path') }}
{% endmacro %}
