{# One feature alone tells buyers from the rest suspiciously well. #}
{% macro feature_leakage_check() %}
{% call profit_targeting.health_check('feature_leakage', cure=
    'Unless it was known before the decision, add it to targeting_exclude_features.'
) %}

select concat('Each of these features alone nearly gives the outcome away: ', names, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
where check_name = 'feature_leakage'

{% endcall %}
{% endmacro %}
