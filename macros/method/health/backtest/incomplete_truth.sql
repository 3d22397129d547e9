{# The true effects of a simulated campaign are given for only some of its rows. #}
{% macro incomplete_truth_check() %}
{% call profit_targeting.health_check('incomplete_truth', cure=
    'Give it p0, p1, v0 and v1 for each unit_id of the campaign.'
) %}

select 'targeting_truth does not cover every row and offer of the campaign, so there is no oracle and no true profit.' as finding
from {{ ref('profit_targeting', 'targeting__policy_comparison') }}
where
    is_in_use and policy = 'analytical' and true_incremental_profit is null
    and exists (select 1 from {{ ref('profit_targeting', 'stg_targeting__truth') }})

{% endcall %}
{% endmacro %}
