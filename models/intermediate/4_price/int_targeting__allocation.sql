{{ config(enabled=profit_targeting.is_active()) }}

{% set exploration = ref('profit_targeting', 'int_targeting__exploration') %}
{% set room = {} %}
{% for cap in ['budget', 'max_contacts'] if profit_targeting.setting(cap) is not none %}
    {% do room.update({cap: '(select rule_' ~ cap ~ ' from ' ~ exploration ~ ')'}) %}
{% endfor %}

with eligible_offers as (
    select * from {{ ref('profit_targeting', 'int_targeting__priced_offers') }}
    where is_eligible
),

allocated as (
    {{ profit_targeting.allocate('eligible_offers', **room) }}
)

select * from allocated
