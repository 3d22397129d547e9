{# No day or wave holds both the control and an offer, so an effect cannot be told from the season. #}
{% macro no_fair_comparison_check() %}
{% call profit_targeting.health_check('no_fair_comparison', severity='error', cure=
    'If the arms were drawn at random together and only stamped apart, give each send one name'
    ' for all its arms and map that column as wave in targeting_columns, or supply propensities.'
    ' Otherwise run an experiment with a control group at the same time.'
) %}

select concat(
    'No ', case when goes_by_wave then 'wave' else 'day' end,
    ' of the campaign holds both a control group and an offer, so any difference between them may be the season.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__periods') }}
where compares_nothing

{% endcall %}
{% endmacro %}
