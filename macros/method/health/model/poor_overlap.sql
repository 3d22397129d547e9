{# Some kinds of customer had almost no chance of an arm. #}
{% macro poor_overlap_check() %}
{% call profit_targeting.health_check('poor_overlap', cure=
    'Randomise more of them, with targeting_explore_rate and targeting_holdout_rate.'
) %}

select concat(
    'Some kinds of customer almost never or almost always got ', {{ profit_targeting.quoted_list('arm') }},
    ', so their effects rest on few rows.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__arm_diagnostics') }}
where effective_share < 0.15 or certain_share > 0.2
having count(*) > 0

{% endcall %}
{% endmacro %}
