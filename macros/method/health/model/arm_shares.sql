{# The arms are larger or smaller than the propensities imply. #}
{% macro arm_shares_check() %}
{% call profit_targeting.health_check('arm_shares', cure=
    'Check that propensity is the probability of the arm that the row received, and that no'
    ' arm lost rows.'
) %}

select concat('The sizes of the arms disagree with the propensities: ', names, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
where check_name = 'arm_shares'

{% endcall %}
{% endmacro %}
