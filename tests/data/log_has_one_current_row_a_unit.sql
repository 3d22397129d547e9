{{ config(enabled=profit_targeting.is_active()) }}

select unit_id
from {{ ref('profit_targeting', 'targeting__decision_log') }}
where is_current and run_date = {{ profit_targeting.sql_date(profit_targeting.run_date()) }}
group by unit_id
having count(*) > 1 or not coalesce(min(propensity) > 0 and max(propensity) <= 1, false)
