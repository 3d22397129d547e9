{# The rule recommends nobody, so every contact on the list was picked at random. #}
{% macro only_exploration_check() %}
{% call profit_targeting.health_check('only_exploration', severity='ok', cure=
    'They are there to learn, and are not expected to pay. Set targeting_explore_rate: 0 to'
    ' send nothing on such days.'
) %}

select concat('The list is nothing but exploration: all its ', count(*), ' contacts were picked at random.') as finding
from {{ ref('profit_targeting', 'int_targeting__draws') }}
where arm is not null
having count(*) > 0 and count_if(source = 'explore') = count(*)

{% endcall %}
{% endmacro %}
