{{ config(enabled=profit_targeting.is_demo()) }}

-- That model checks the library before the demo calls it.
-- depends_on: {{ ref('profit_targeting', 'stg_targeting__files') }}

{% set run_date = profit_targeting.sql_date(profit_targeting.run_date()) %}

with logged as (
    {{ profit_targeting.earlier_decisions(ref('profit_targeting', 'stg_targeting__stored_log')) }}
),

first_list as (
    select coalesce(min(run_date), {{ run_date }}) as first_list_date from logged
)

select
    {{ profit_targeting.sql_text(profit_targeting.work_dir() ~ '/demo') }} as folder,
    {{ profit_targeting.sql_text(profit_targeting.setting('timezone')) }} as timezone,
    {{ run_date }} as run_date,
    first_list.first_list_date,
    logged.run_date as sent_on,
    logged.customer_id,
    logged.assigned_arm as arm
from first_list
left join logged on logged.is_contact
