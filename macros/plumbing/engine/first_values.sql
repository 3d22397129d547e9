{# Aggregates that pick early values without sorting all rows. #}

{# The first value that is not null. Ties go to the smaller value, so row order never matters. #}
{% macro earliest(value, moment) -%}
    {{ adapter.dispatch('earliest', 'profit_targeting')(value, moment) }}
{%- endmacro %}

{% macro default__earliest(value, moment) -%}
    (min({'moment': {{ moment }}, 'item': {{ value }}}) filter (where {{ value }} is not null)).item
{%- endmacro %}

{% macro spark__earliest(value, moment) -%}
    (min(named_struct('moment', {{ moment }}, 'item', {{ value }})) filter (where {{ value }} is not null)).item
{%- endmacro %}

{# The same for texts whose moments lie in one quarter of an hour. #}
{% macro earliest_in_slot(text, moment) -%}
    {{ adapter.dispatch('earliest_in_slot', 'profit_targeting')(text, moment) }}
{%- endmacro %}

{# Ten digits of time before the text compare faster than a struct does. #}
{% macro default__earliest_in_slot(text, moment) -%}
    substring(min(cast(epoch_us({{ moment }}) % 900000000 + 1000000000 as string) || {{ text }}), 11)
{%- endmacro %}

{% macro spark__earliest_in_slot(text, moment) -%}
    {{ profit_targeting.earliest(text, moment) }}
{%- endmacro %}

{# A sorted list of the smallest values that are not null. #}
{% macro smallest(value, how_many) -%}
    {{ adapter.dispatch('smallest', 'profit_targeting')(value, how_many) }}
{%- endmacro %}

{% macro default__smallest(value, how_many) -%}
    min({{ value }}, {{ how_many }})
{%- endmacro %}

{% macro spark__smallest(value, how_many) -%}
    slice(array_sort(collect_list({{ value }})), 1, {{ how_many }})
{%- endmacro %}

{# Counts from 1. Null past the end. #}
{% macro list_item(items, position) -%}
    {{ adapter.dispatch('list_item', 'profit_targeting')(items, position) }}
{%- endmacro %}

{% macro default__list_item(items, position) -%}
    list_extract({{ items }}, {{ position }})
{%- endmacro %}

{% macro spark__list_item(items, position) -%}
    try_element_at({{ items }}, cast({{ position }} as int))
{%- endmacro %}
