{{ config(
    enabled=profit_targeting.has_campaign_table() and profit_targeting.input_is_set('candidates'),
    materialized='view',
) }}

{% set campaign = ref('profit_targeting', 'stg_targeting__campaign') %}
{% set features = profit_targeting.candidate_features(campaign) %}
{% if profit_targeting.is_building() %}
    {% do profit_targeting.check_candidates(campaign, features) %}
{% endif %}
{% set customer = profit_targeting.written_customer('candidates') %}

select
    {{ profit_targeting.unit_id('candidates') }} as unit_id,
    {{ profit_targeting.respelled(customer) }} as customer_id,
    {{ profit_targeting.input_value('candidates', 'margin_rate') }} as margin_rate,
    {{ profit_targeting.unit_amount('candidates', 'known_value') }} as known_value,
    false as is_waiting
    {{- profit_targeting.select_features(features) }}
from {{ profit_targeting.unit_rows('candidates') }}
{{ profit_targeting.join_spellings(customer) }}
{{ profit_targeting.join_codes(campaign, features) }}
where {{ customer }} is not null or {{ profit_targeting.has_row_number_ids('candidates') | lower }}
