{# Prepared candidates are decided on again while their last window is still open. #}
{% macro overlapping_lists_check() %}
{% call profit_targeting.health_check('overlapping_lists', cure=
    'Set targeting_candidates_wait: true, so that each customer waits until their window has'
    ' closed.'
) %}

with recent as (
    select run_date, customer_id, control_probability
    from {{ ref('profit_targeting', 'int_targeting__logged_decisions') }} as logged
    where run_date > {{ profit_targeting.sql_date(profit_targeting.add_days(profit_targeting.run_date(), -profit_targeting.setting('attribution_days'))) }}
    union all
    select {{ profit_targeting.sql_date(profit_targeting.run_date()) }} as run_date, customer_id, control_probability
    from {{ ref('profit_targeting', 'int_targeting__draws') }}
    where exists (select 1 from {{ ref('profit_targeting', 'int_targeting__logged_decisions') }} as logged)
)

select concat(
    'The lists from ', cast(min(run_date) as string), ' to ', cast(max(run_date) as string), ' share up to ',
    cast(max(customers) as bigint), ' customers within one outcome window. Their orders would count twice and',
    ' their holdouts hold offers, so these days report no realised profit.'
) as finding
from ({{ profit_targeting.overlapping_days('recent') }}) as overlapping
having count(*) > 0

{% endcall %}
{% endmacro %}
