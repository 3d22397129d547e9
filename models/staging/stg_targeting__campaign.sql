{{ config(enabled=profit_targeting.has_campaign_table()) }}

{% set arms = profit_targeting.campaign_arms() %}
{% set arm_columns = profit_targeting.arm_propensity_columns(arms) %}
{% if profit_targeting.is_building() %}
    {% do profit_targeting.check_campaign(arms, arm_columns) %}
{% endif %}
{% set features = profit_targeting.input_features('campaign', taken=arm_columns.values() | list) %}
{% set value = 'value' if profit_targeting.input_column('campaign', 'value') else 'known_value' %}
{% set customer = profit_targeting.written_customer('campaign') %}

select
    {{ profit_targeting.unit_id('campaign') }} as unit_id,
    {{ profit_targeting.respelled(customer) }} as customer_id,
    {{ profit_targeting.input_value('campaign', 'decided_at') }} as decided_at,
    {{ profit_targeting.input_value('campaign', 'wave') }} as wave,
    {{ profit_targeting.input_value('campaign', 'arm') }} as arm,
    coalesce(
        {{ profit_targeting.input_value('campaign', 'propensity') }},
        {{ profit_targeting.own_arm_propensity(arm_columns) }}
    ) as propensity,
    {{ profit_targeting.campaign_converted() }} as converted,
    -- A refund leaves a value of 0, and there is no value without a conversion.
    {{ profit_targeting.campaign_converted() }}
    * greatest({{ profit_targeting.unit_amount('campaign', value) }}, 0) as value,
    {{ profit_targeting.unit_amount('campaign', 'discount') }} as discount,
    {{ profit_targeting.input_value('campaign', 'redeemed') }} as redeemed,
    {{ profit_targeting.input_value('campaign', 'margin_rate') }} as margin_rate,
    {{ profit_targeting.unit_amount('campaign', 'known_value') }} as known_value
    {%- for arm, column in arm_columns.items() %},
        {{ profit_targeting.read_as(column, 'number') }}
            as {{ profit_targeting.sql_identifier('propensity__' ~ arm) }}
    {%- endfor %}
    {{- profit_targeting.select_features(features) }}
from {{ profit_targeting.campaign_rows() }}
{{ profit_targeting.join_spellings(customer) }}
