{{ config(enabled=profit_targeting.is_active() and profit_targeting.has_orders()) }}

{{ profit_targeting.order_values_check() }}
union all
{{ profit_targeting.order_statuses_check() }}
union all
{{ profit_targeting.orders_without_customer_check() }}
union all
{{ profit_targeting.shared_customer_id_check() }}
union all
{{ profit_targeting.dollar_values_check() }}
union all
{{ profit_targeting.orders_without_currency_check() }}
union all
{{ profit_targeting.stale_orders_check() }}
union all
{{ profit_targeting.uncovered_windows_check() }}
union all
{{ profit_targeting.missing_days_check() }}

{% if profit_targeting.sees_later_weeks() %}
    union all
    {{ profit_targeting.pulled_forward_check() }}
{% endif %}

{% if profit_targeting.has_events() %}
    union all
    {{ profit_targeting.stale_events_check() }}
    union all
    {{ profit_targeting.rejected_events_check() }}
    union all
    {{ profit_targeting.unknown_event_types_check() }}
    union all
    {{ profit_targeting.late_events_check() }}
{% endif %}

{% if profit_targeting.decides_from_events() %}
    union all
    {{ profit_targeting.overlapping_assignments_check() }}
    union all
    {{ profit_targeting.unplaced_assignments_check() }}
    union all
    {{ profit_targeting.sent_differs_from_list_check() }}
    union all
    {{ profit_targeting.other_offer_terms_check() }}
{% endif %}
