{# The effects predicted for today's candidates are unlike those for the campaign. #}
{% macro score_drift_check() %}
{% call profit_targeting.health_check('score_drift', cure=
    "The backtest may not hold for them, so keep a holdout and check the candidates'"
    " features."
) %}

select concat('The predicted effects of the candidates differ greatly from those of the campaign for: ', names, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
where check_name = 'score_drift'

{% endcall %}
{% endmacro %}
