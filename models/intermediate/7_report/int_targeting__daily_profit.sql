{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set amounts = ['incremental_margin', 'expected_cost', 'expected_profit', 'fixed_cost'] %}

with settings as (
    select * from {{ ref('profit_targeting', 'int_targeting__settings') }}
),

-- Today's figures come from the list, which after a what-if is not the logged one.
today as (
    select
        settings.run_date,
        offers.arm,
        count(list.unit_id) as contacts,
        sum(list.incremental_margin) as incremental_margin,
        sum(list.expected_cost) as expected_cost,
        sum(list.expected_profit) as expected_profit,
        max(offers.fixed_cost) as fixed_cost
    from settings
    cross join {{ ref('profit_targeting', 'int_targeting__offers') }} as offers
    left join {{ ref('profit_targeting', 'targeting__target_list') }} as list
        on offers.arm = list.arm
    where offers.is_enabled
    group by settings.run_date, offers.arm
),

earlier_days as (
    select
        log.run_date,
        log.assigned_arm as arm,
        count(*) as contacts,
        sum(log.incremental_margin) as incremental_margin,
        sum(log.expected_cost) as expected_cost,
        sum(log.expected_profit) as expected_profit,
        max(log.fixed_cost) as fixed_cost
    from {{ ref('profit_targeting', 'targeting__decision_log') }} as log
    cross join settings
    where log.is_current and log.is_contact and log.run_date < settings.run_date
    group by log.run_date, log.assigned_arm
),

by_offer as (
    select
        run_date,
        arm,
        {% for amount in amounts %}
            case when contacts = 0 then 0 else {{ amount }} end as {{ amount }},
        {% endfor %}
        contacts
    from (
        select * from today
        union all
        select * from earlier_days
    ) as days
),

-- A null arm stands for all offers together.
expected as (
    select * from by_offer
    union all
    select
        days.run_date,
        cast(null as string) as arm,
        {% for amount in amounts %}
            case
                when sum(by_offer.contacts) > 0 then sum(by_offer.{{ amount }}) else 0
            end as {{ amount }},
        {% endfor %}
        cast(coalesce(sum(by_offer.contacts), 0) as bigint) as contacts
    from (
        select run_date from settings
        union distinct
        select run_date from earlier_days
    ) as days
    left join by_offer on days.run_date = by_offer.run_date
    group by days.run_date
),

accumulated as (
    select
        expected.*,
        forecast.backtest_profit,
        forecast.backtest_profit_lower,
        forecast.backtest_profit_upper,
        forecast.uncapped_backtest_profit,
        forecast.is_backtest_provisional,
        forecast.spend_lower,
        forecast.spend_upper,
        realised.measured_contacts,
        realised.realised_cost,
        realised.realised_profit,
        realised.realised_variance,
        realised.uncapped_realised_profit,
        realised.is_realised_provisional,
        {% for amount in [
            'realised_cost', 'realised_profit', 'realised_variance', 'uncapped_realised_profit'
        ] %}
            sum(realised.{{ amount }}) over so_far as cumulative_{{ amount }},
        {% endfor %}
        sum(case when realised.run_date is not null then expected.expected_profit end)
            over so_far as cumulative_expected_profit
    from expected
    cross join settings
    left join {{ ref('profit_targeting', 'int_targeting__list_forecast') }} as forecast
        on expected.run_date = settings.run_date and expected.arm is not distinct from forecast.arm
    left join {{ ref('profit_targeting', 'int_targeting__realised_profit') }} as realised
        on expected.run_date = realised.run_date and expected.arm is not distinct from realised.arm
    window so_far as (partition by expected.arm order by expected.run_date)
)

select
    run_date,
    arm,
    contacts,
    incremental_margin,
    expected_cost,
    spend_lower,
    spend_upper,
    expected_profit,
    {{ profit_targeting.roas('incremental_margin', 'expected_cost') }} as expected_roas,
    backtest_profit,
    backtest_profit_lower,
    backtest_profit_upper,
    fixed_cost,
    expected_profit - fixed_cost as expected_profit_after_fixed_cost,
    measured_contacts,
    {% for prefix in ['realised', 'cumulative_realised'] %}
        {{ prefix }}_cost,
        {{ prefix }}_profit,
        {{ profit_targeting.interval_95(
            prefix ~ '_profit', 'sqrt(' ~ prefix ~ '_variance)', prefix ~ '_profit_'
        ) }},
        {{ profit_targeting.roas(
            '(' ~ prefix ~ '_profit + ' ~ prefix ~ '_cost)', prefix ~ '_cost'
        ) }} as {{ prefix }}_roas,
    {% endfor %}
    cumulative_expected_profit,
    uncapped_backtest_profit,
    is_backtest_provisional,
    uncapped_realised_profit,
    cumulative_uncapped_realised_profit,
    is_realised_provisional
from accumulated
