{{ config(enabled=profit_targeting.is_active()) }}

with policies as (
    select
        *,
        count(*) over (partition by learner, policy) as copies,
        max(case when policy = 'nobody' then total_profit end)
            over (partition by learner)
            as baseline
    from {{ ref('profit_targeting', 'targeting__policy_comparison') }}
)

select * from policies
where
    copies > 1
    or fraction_targeted not between 0 and 1 + 1e-9
    or incremental_profit not between lower and upper
    or (policy = 'nobody' and (incremental_profit <> 0 or contacts <> 0))
    or abs(total_profit - baseline - incremental_profit) > 1e-6 * (1 + abs(baseline))
