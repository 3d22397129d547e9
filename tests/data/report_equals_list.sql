{{ config(enabled=profit_targeting.is_active()) }}

with listed as (
    select
        count(*) as contacts,
        coalesce(sum(expected_cost), 0) as expected_cost,
        coalesce(sum(expected_profit), 0) as expected_profit
    from {{ ref('profit_targeting', 'targeting__target_list') }}
),

reported as (
    select
        coalesce(sum(report.contacts), 0) as contacts,
        coalesce(sum(report.expected_cost), 0) as expected_cost,
        coalesce(sum(report.expected_profit), 0) as expected_profit
    from {{ ref('profit_targeting', 'targeting__profit_report') }} as report
    inner join {{ ref('profit_targeting', 'int_targeting__settings') }} as settings
        on report.run_date = settings.run_date
)

select reported.*
from reported
cross join listed
where
    reported.contacts <> listed.contacts
    or abs(reported.expected_cost - listed.expected_cost) > 0.01
    or abs(reported.expected_profit - listed.expected_profit) > 0.01
