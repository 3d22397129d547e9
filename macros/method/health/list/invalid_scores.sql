{# A score is missing, infinite or out of range. #}
{% macro invalid_scores_check() %}
{% call profit_targeting.health_check('invalid_scores', severity='error', cure=
    'Look for extreme feature values, or pin an earlier model version.'
) %}

select concat(
    count(*), ' scores are missing or impossible: see targeting__scores.'
) as finding
from {{ ref('profit_targeting', 'targeting__scores') }}
where not coalesce(
    p0 between 0 and 1 and p1 between 0 and 1 and v0 between 0 and 1e15 and v1 between 0 and 1e15 and abs(tau) < 1e15,
    false
)
having count(*) > 0

{% endcall %}
{% endmacro %}
