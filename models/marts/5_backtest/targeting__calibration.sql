{{ config(enabled=profit_targeting.is_active()) }}

{% set share = profit_targeting.share_at_or_above('probability', ['learner', 'arm']) %}

with backtest_rows as (
    select * from {{ ref('profit_targeting', 'int_targeting__backtest_rows') }}
),

control as (
    select arm from {{ ref('profit_targeting', 'int_targeting__arms') }}
    where is_control
),

received as (
    select
        backtest_rows.learner,
        backtest_rows.is_in_use,
        backtest_rows.converted,
        backtest_rows.control_weight > 0 as is_control,
        case when backtest_rows.control_weight > 0 then control.arm else backtest_rows.arm end
            as arm,
        case when backtest_rows.control_weight > 0 then backtest_rows.p0 else backtest_rows.p1 end
            as probability
    from backtest_rows
    cross join control
    where
        backtest_rows.sent_weight > 0
        or (backtest_rows.control_weight > 0 and backtest_rows.is_first_offer)
),

ranked as (
    select
        *,
        {{ profit_targeting.step_of(share, 10) }} as decile
    from received
)

select
    learner,
    is_in_use,
    arm,
    is_control,
    decile,
    count(*) as row_count,
    avg(probability) as predicted_conversion,
    avg(converted) as observed_conversion
from ranked
group by learner, is_in_use, arm, is_control, decile
