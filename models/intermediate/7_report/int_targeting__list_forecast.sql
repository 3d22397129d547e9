{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

with contacts as (
    select
        *,
        source = 'rule' as by_rule
    from {{ ref('profit_targeting', 'int_targeting__draws') }}
    where arm is not null
),

forecast as (
    {{ profit_targeting.list_forecast(
        'contacts',
        ref('profit_targeting', 'int_targeting__backtest_gains'),
        profit_targeting.rule_caps()
    ) }}
)

select * from forecast
