{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% if profit_targeting.scores_own_units() %}
    {% set campaign = ref('profit_targeting', 'int_targeting__campaign') %}

    select
        unit_id,
        customer_id,
        margin_rate,
        known_value,
        {% for column in profit_targeting.columns_starting(campaign, ['feature__']) %}
            {{ column }},
        {% endfor %}
        false as is_waiting
    from {{ campaign }}
    where customer_id is not null or {{ profit_targeting.has_row_number_ids('campaign') | lower }}
{% elif profit_targeting.has_campaign_table() %}
    select * from {{ ref('profit_targeting', 'stg_targeting__candidates') }}
{% else %}
    select * from {{ ref('profit_targeting', 'int_targeting__event_candidates') }}
{% endif %}
