{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

select * from {{ ref('profit_targeting', 'int_targeting__daily_profit') }}
where arm is not null
