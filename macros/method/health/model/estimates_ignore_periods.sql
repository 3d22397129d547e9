{# The split changed over time, which propensities that are estimated from the features do not see. #}
{% macro estimates_ignore_periods_check() %}
{% call profit_targeting.health_check('estimates_ignore_periods', cure=
    'If each send was random, unset targeting_estimate_propensities. Otherwise add a feature that'
    ' names the season, or keep one period.'
) %}

select concat(
    'The shares of the arms differ between the ', count(distinct period), ' periods of the campaign.',
    ' The estimated propensities know only the features, so a season may pass for an effect.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__periods') }}
where {{ profit_targeting.setting('estimate_propensities') | lower }}
having count(distinct period) > 1

{% endcall %}
{% endmacro %}
