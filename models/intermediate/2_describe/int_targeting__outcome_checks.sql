{{ config(enabled=profit_targeting.is_active()) }}

{{ profit_targeting.large_orders_check() }}
union all
{{ profit_targeting.recorded_discounts_check() }}
{% if profit_targeting.has_orders() %}
    union all
    {{ profit_targeting.provisional_windows_check() }}
    union all
    {{ profit_targeting.unplaced_refunds_check() }}
{% endif %}
