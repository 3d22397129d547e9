{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% set decisions = profit_targeting.past_decisions() %}
{% set carried = profit_targeting.columns_starting(decisions, ['feature__', 'propensity__']) %}
{% set has_orders = profit_targeting.has_orders() %}
{% set has_orders_in_windows = profit_targeting.decides_from_events() %}

with decisions as (
    select
        *,
        -- A code that was redeemed took something off, even if the amount is missing.
        case
            when redeemed = 1 and discount is null then null
            else {{ profit_targeting.recorded_discount('discount', decisions) }}
        end as recorded_discount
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
),

{% if has_orders_in_windows %}
    tested_orders as (
        select
            unit_id,
            sum(basket) as basket,
            sum(terms_discount) as terms_discount
        from {{ ref('profit_targeting', 'int_targeting__campaign_orders') }}
        group by unit_id
    ),
{% endif %}

-- A row of a prepared campaign is one order.
valued as (
    select
        decisions.*,
        arms.arm as common_spelling,
        arms.is_control,
        arms.arm_share,
        {% if has_orders_in_windows %}
            {% set if_code_used = 'tested_orders.basket' %}
            tested_orders.terms_discount,
            decisions.excess as recorded_excess,
        {% else %}
            {% set if_code_used = profit_targeting.gross_value('decisions.value') %}
            case
                when decisions.known_value is null then {{ profit_targeting.excess_over_cap('decisions.value') }}
            end as recorded_excess,
        {% endif %}
        case
            when decisions.converted = 0 then decisions.value
            else {{ profit_targeting.value_before_discount(
                'decisions.value', 'decisions.recorded_discount',
                if_code_used ~ ' - decisions.value', 'decisions.redeemed'
            ) }}
        end as full_value
    from decisions
    inner join arms on lower(decisions.arm) = arms.arm_key
    left join tested_offers on arms.arm = tested_offers.arm  -- noqa: ST11
    {% if has_orders_in_windows %}
        left join tested_orders on decisions.unit_id = tested_orders.unit_id
    {% else %}
        cross join {{ ref('profit_targeting', 'int_targeting__order_cap') }} as order_cap
    {% endif %}
),

capped as (
    select
        *,
        coalesce(recorded_excess / nullif(value, 0), 0) as excess_share
    from valued
)

select
    capped.unit_id,
    capped.customer_id,
    capped.decided_at,
    capped.common_spelling as arm,
    capped.is_control,
    {% for column in carried %}
        capped.{{ column }},
    {% endfor %}
    capped.converted,
    capped.recorded_discount,
    capped.redeemed,
    capped.margin_rate,
    capped.known_value,
    capped.full_value,
    capped.excess_share,
    capped.full_value * (1 - capped.excess_share) as value,
    coalesce(capped.converted * capped.known_value, capped.full_value * (1 - capped.excess_share))
        as revenue,
    coalesce('c' || capped.customer_id, 'u' || capped.unit_id) as customer_key,
    coalesce(capped.propensity, capped.arm_share) as propensity,
    {% if has_orders_in_windows %}
        coalesce(capped.terms_discount, 0) as tested_discount,
    {% else %}
        capped.converted * coalesce({{ profit_targeting.discount_on('capped.full_value') }}, 0)
            as tested_discount,
    {% endif %}
    {{ profit_targeting.pending_refund_share('capped.decided_at') if has_orders else '0e0' }}
        as pending_refund_share,
    case
        when capped.is_control or capped.converted = 0 then null
        when {{ profit_targeting.basket_qualifies('capped.full_value') }} then capped.redeemed
    end as redeemed_if_qualified
from capped
left join tested_offers on capped.common_spelling = tested_offers.arm
{% if has_orders %}
    cross join {{ ref('profit_targeting', 'int_targeting__refund_delay') }}
{% endif %}
