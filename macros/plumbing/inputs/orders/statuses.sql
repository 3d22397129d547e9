{# What an order's status says of it. Where copies of a row disagree, the higher state is the later:
   a failed payment may be tried again, and a cancellation is final. #}
{% macro order_states() %}
    {{ return({'failed': 0, 'sold': 1, 'refunded': 2, 'cancelled': 3}) }}
{% endmacro %}

{% macro status_words() %}
    {{ return({
        'failed': ['failed', 'payment_failed', 'declined', 'denied', 'draft', 'checkout_draft', 'abandoned', 'incomplete'],
        'sold': [
            'paid', 'partially_paid', 'partially_refunded', 'authorized', 'authorised', 'captured', 'settled', 'invoiced',
            'pending', 'pending_payment', 'awaiting_payment', 'on_hold', 'new', 'open', 'placed', 'created', 'received',
            'accepted', 'approved', 'confirmed', 'processing', 'processed', 'in_progress', 'awaiting_fulfillment',
            'awaiting_shipment', 'unfulfilled', 'partially_fulfilled', 'fulfilled', 'partially_shipped', 'shipped',
            'dispatched', 'in_transit', 'delivered', 'complete', 'completed', 'success', 'successful', 'succeeded', 'ok',
        ],
        'refunded': ['refunded', 'fully_refunded', 'returned', 'chargeback', 'charged_back'],
        'cancelled': ['cancelled', 'canceled', 'void', 'voided', 'expired', 'rejected', 'fraud'],
    }) }}
{% endmacro %}

{# `On hold` and WooCommerce's `wc-on-hold` are one word. #}
{% macro status_key(status) -%}
    regexp_replace({{ profit_targeting.event_name_key(status) }}, '^wc_', '')
{%- endmacro %}

{# Null for a row that says nothing. An unknown word is a sale, and order_statuses shows it. #}
{% macro order_state(status, is_refunded) -%}
    {%- set states, words = profit_targeting.order_states(), profit_targeting.status_words() -%}
    case
        {%- for name in ['cancelled', 'failed', 'refunded'] %}
        when {{ status }} in {{ profit_targeting.sql_text_list(words[name]) }} then {{ states[name] }}
        {%- endfor %}
        when {{ is_refunded }} then {{ states.refunded }}
        when {{ status }} is not null or not ({{ is_refunded }}) then {{ states.sold }}
    end
{%- endmacro %}
