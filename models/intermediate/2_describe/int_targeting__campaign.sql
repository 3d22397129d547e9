{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% set decisions = profit_targeting.past_decisions() %}
{% set value = profit_targeting.value_before_discount(
    'decisions.converted', 'decisions.value', 'decisions.known_discount',
    '(not arms.is_control)', 'decisions.redeemed'
) %}

with decisions as (
    select
        *,
        -- A code that was redeemed took something off, even if the amount is missing.
        case
            when redeemed = 1 then discount
            else {{ profit_targeting.recorded_discount('discount', decisions) }}
        end as known_discount
    from {{ decisions }}
),

arms as (
    select
        *,
        cast(row_count as double) / nullif(sum(row_count) over (), 0) as arm_share
    from {{ ref('profit_targeting', 'int_targeting__arms') }}
),

tested_offers as (
    {{ profit_targeting.select_offers(profit_targeting.tested_terms_by_arm()) }}
)

select
    decisions.unit_id,
    decisions.customer_id,
    decisions.decided_at,
    arms.arm,
    arms.is_control,
    {% for column in profit_targeting.columns_starting(decisions, ['feature__', 'propensity__']) %}
        decisions.{{ column }},
    {% endfor %}
    decisions.converted,
    decisions.discount,
    decisions.redeemed,
    decisions.margin_rate,
    decisions.known_value,
    coalesce(decisions.propensity, arms.arm_share) as propensity,
    {{ value }} as value,
    case
        when arms.is_control or decisions.converted = 0 then null
        when {{ profit_targeting.basket_qualifies(value) }} then decisions.redeemed
    end as redeemed_if_qualified
from decisions
inner join arms on lower(decisions.arm) = arms.arm_key
left join tested_offers on arms.arm = tested_offers.arm
