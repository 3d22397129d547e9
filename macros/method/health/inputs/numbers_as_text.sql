{# A column of numbers holds a few words, so it is read as categories. #}
{% macro numbers_as_text_check() %}
{% call profit_targeting.health_check('numbers_as_text', cure=
    'Make them numeric, or list them in targeting_text_columns.'
) %}

{% set input = profit_targeting.features_input() %}
select concat(
    'These columns of targeting_{{ input }} hold numbers and a few words, and are used as categories: ', column_names, '.'
) as finding
from (
    select
        count(*) as row_count,
        {{ profit_targeting.mostly_number_features(input) }} as column_names
    from {{ profit_targeting.input_relation(input) }}
) as mixed_columns
where column_names <> ''

{% endcall %}
{% endmacro %}
