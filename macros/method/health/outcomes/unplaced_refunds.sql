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
select concat(count(*), ' refund events have no amount and name no known order.') as finding
from {{ ref('profit_targeting', 'stg_targeting__order_rows') }}
where reason = 'a refund of no known order' and value is null
having count(*) > (
    select greatest({{ material }} * count(*), count(case when kind = 'refund' and placed_at is not null then 1 end))
    from {{ orders }}
)
{% endif %}

{% endcall %}
{% endmacro %}
