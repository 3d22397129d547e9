{{ config(enabled=profit_targeting.decides_from_events()) }}

{% set terms = profit_targeting.order_term_names() %}

with windows as (
    select * from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
    where status = 'kept'
),

tested_offers as (
    {{ profit_targeting.select_offers(profit_targeting.tested_terms_by_arm()) }}
),

logged as (
    select * from {{ ref('profit_targeting', 'int_targeting__logged_decisions') }}
    where is_contact and is_customer_grain
),

-- A logged contact was promised the terms of its own day.
promised as (
    select
        windows.unit_id,
        {% for term in terms %}
            case
                when logged.unit_id is null then tested_offers.{{ term }}
                else logged.{{ term }}
            end as {{ term }},
        {% endfor %}
        tested_offers.arm
    from windows
    inner join tested_offers on lower(windows.arm) = lower(tested_offers.arm)
    left join logged
        on
            windows.customer_id = logged.customer_id
            and windows.decided_at = logged.decided_at
            and lower(windows.arm) = lower(logged.assigned_arm)
),

orders as (
    select
        promised.*,
        {{ profit_targeting.parse_tiers('promised.tiers') }} as tier_list,
        bought.order_id,
        bought.days_in,
        bought.placed_value,
        bought.value,
        bought.discount
    from ({{ profit_targeting.window_orders('windows', ['unit_id']) }}) as bought
    inner join promised on bought.unit_id = promised.unit_id
    where bought.is_order
),

discounted as (
    {{ profit_targeting.orders_under_terms(
        'orders', ['unit_id'], profit_targeting.setting('value_is_net')
    ) }}
)

select
    unit_id,
    arm,
    order_id,
    days_in,
    basket,
    placed_basket,
    terms_discount
from discounted
