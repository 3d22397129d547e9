{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set shown = profit_targeting.shown_number %}

with rule_backtest as (
    select
        max(incremental_profit) as profit,
        max(lower) as profit_lower,
        max(upper) as profit_upper,
        max(true_incremental_profit) as true_profit
    from {{ ref('profit_targeting', 'targeting__policy_comparison') }}
    where is_in_use and policy = 'analytical'
),

truth as (
    select count(*) as row_count from {{ ref('profit_targeting', 'stg_targeting__truth') }}
),

unpriced as (
    select count(distinct unit_id) as row_count
    from {{ ref('profit_targeting', 'int_targeting__backtest_gains') }}
    where gain is null
)

select
    {{ profit_targeting.health_check('backtest_loss', 'profit < 0',
        "'On the past campaign the rule would have lost ' || " ~ shown('-profit')
        ~ " || ' (95% interval of its profit: ' || " ~ shown('profit_lower')
        ~ " || ' to ' || " ~ shown('profit_upper')
        ~ " || '). Do not rely on the expected profit. Raise targeting_min_roas,"
        ~ " try a cheaper offer, or keep a larger holdout until there is more data.'") }}
from rule_backtest
union all
select
    {{ profit_targeting.health_check('backtest_margin', 'row_count > 0',
        "row_count || ' rows of the campaign have no margin rate, so the backtest counts no"
        ~ " profit for them. Fill the column, or set targeting_margin_rate for them.'") }}
from unpriced
union all
select
    {{ profit_targeting.health_check('incomplete_truth',
        'row_count > 0 and profit is not null and true_profit is null',
        "'targeting_truth does not cover every row and offer of the campaign, so there is no oracle"
        ~ " and no true profit. Give it p0, p1, v0 and v1 for each unit_id of the campaign.'") }}
from rule_backtest
cross join truth
