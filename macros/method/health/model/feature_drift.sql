{# Today's candidates look different from the campaign's customers. #}
{% macro feature_drift_check() %}
{% call profit_targeting.health_check('feature_drift', cure=
    'Check that both are computed alike; a date needs decided_at in the campaign, to be read'
    ' as an age. If customers have changed, run a new experiment.'
) %}

select concat('The candidates differ greatly from the campaign in: ', names, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
where check_name = 'feature_drift'

{% endcall %}
{% endmacro %}
