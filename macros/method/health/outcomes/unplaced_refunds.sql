{# Many refunds cannot be taken off their orders, so profits may be overstated. The report then never
   calls a gain very likely. #}
{% macro unplaced_refunds_check() %}
{% call profit_targeting.health_check('unplaced_refunds', cure=
    "List the refunds in targeting_orders, each under its order's id, or with that id, spelled"
    ' alike, in a column that targeting_columns maps as refunded_order_id.'
) %}

{% set orders = ref('profit_targeting', 'stg_targeting__orders') %}
{% set material = profit_targeting.material_refund_share() %}

{# Some refunds are for orders from before the export, so those that name one must be the larger part. #}
with amounts as (
    select
        sum(case when kind = 'order' then value end) as revenue,
        -sum(case when kind = 'loose_refund' then value else 0 end) as loose,
        -sum(case when kind = 'refund' and placed_at is null then value else 0 end) as unmatched,
        -sum(case when kind = 'refund' and placed_at is not null then value else 0 end) as placed,
        -min(case when kind <> 'order' and placed_at is null then value end) as largest
    from {{ orders }}
)

select concat(
    'Refunds worth ', cast(round(100 * (loose + unmatched) / revenue) as int),
    '% of revenue belong to no known order, the largest for ', {{ profit_targeting.shown_number('largest') }},
    '. An order that came back may still count as a sale.'
) as finding
from amounts
where revenue > 0 and loose + case when unmatched > placed then unmatched else 0 end >= {{ material }} * revenue

{% if profit_targeting.outcome_feed() == 'events' %}
union all
select concat(count(*), ' events are named refund, and events of that name lower no order.') as finding
from {{ ref('profit_targeting', 'int_targeting__events') }}
where event_name = 'refund' and event_name not in (
    select event_name from ({{ profit_targeting.event_type_mapping() }}) as types where event_type = 'purchase'
)
having count(*) > {{ material }} * (select count(*) from {{ orders }})
{% endif %}

{% endcall %}
{% endmacro %}
