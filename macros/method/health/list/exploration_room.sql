{# The caps lowered the exploration rate. #}
{% macro exploration_room_check() %}
{% call profit_targeting.health_check('exploration_room', cure=
    'Raise the caps or targeting_max_explore_share, or lower targeting_explore_rate.'
) %}

select concat(
    'The caps leave room to explore only ', {{ profit_targeting.shown_number('100 * explore_rate') }},
    '% of customers, not ', {{ profit_targeting.shown_number('100 * wanted_rate') }}, '%, so less is learned.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__exploration') }}
where explore_rate < wanted_rate and eligible_units > 0 and (explore_rate = 0 or not is_cold_start)

{% endcall %}
{% endmacro %}
