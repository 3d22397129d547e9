{# How raw events become decisions and outcomes. #}
{% macro event_vars() %}
    {{ return({
        'targeting_events_format': {'kind': 'choice', 'default': 'standard', 'choices': ['standard', 'ga4']},
        'targeting_grain': {'kind': 'choice', 'default': 'customer', 'choices': ['customer', 'session']},
        'targeting_decision_page_view': {'kind': 'integer', 'default': 5, 'min': 1},
        'targeting_attribution_days': {'kind': 'integer', 'default': 7, 'min': 1},
    }) }}
{% endmacro %}
