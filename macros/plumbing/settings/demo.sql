{# The demo shop's costs: the defaults of these vars while no input is set. #}
{% macro demo_settings() %}
    {{ return({
        'targeting_margin_rate': 0.4,
        'targeting_offers': {
            'ten_off': {'discount_amount': 10},
            'fifteen_percent': {'discount_rate': 0.15},
        },
    }) }}
{% endmacro %}
