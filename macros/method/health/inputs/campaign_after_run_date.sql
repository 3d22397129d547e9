{# Some rows of the campaign are dated on or after the run date. #}
{% macro campaign_after_run_date_check() %}
{% call profit_targeting.health_check('campaign_after_run_date', cure=
    'Unless this is a backfill, check decided_at and targeting_run_date.'
) %}

select concat(count(*), ' rows of targeting_campaign were decided on or after the run date, and are left out.') as finding
from {{ profit_targeting.input_relation('campaign') }}
where {{ profit_targeting.is_after_cut_off() }}
having count(*) > 0

{% endcall %}
{% endmacro %}
