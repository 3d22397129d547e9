{{ config(enabled=profit_targeting.is_active()) }}

with units as (
    select * from {{ ref('profit_targeting', 'int_targeting__eligibility') }}
),

scores as (
    select * from {{ ref('profit_targeting', 'targeting__scores') }}
),

{% if profit_targeting.decides_from_events() %}
    recent_baskets as (
        select * from {{ ref('profit_targeting', 'int_targeting__recent_baskets') }}
    ),

    assumed as (
        select distinct
            p1,
            v1
        from recent_baskets
    ),

    -- Offers that no model knows yet have a cost and no effect: only exploration sends them.
    unscored_offers as (
        select arm from {{ ref('profit_targeting', 'int_targeting__offers') }}
        except
        select arm from scores
    ),
{% endif %}

ratios as (
    select
        arm,
        ratio
    from {{ ref('profit_targeting', 'int_targeting__basket_quantiles') }}
    {% if profit_targeting.decides_from_events() %}
        union all
        select
            unscored_offers.arm,
            recent_baskets.ratio
        from unscored_offers
        cross join recent_baskets
    {% endif %}
),

behaviour as {{ profit_targeting.inlined() }} (
    select
        units.unit_id,
        units.is_eligible,
        units.margin_rate,
        scores.arm,
        scores.p1,
        scores.v1,
        scores.tau,
        scores.redemption,
        scores.is_tried,
        scores.p0 * scores.v0 as baseline_revenue
    from units
    inner join scores on units.unit_id = scores.unit_id
    {% if profit_targeting.decides_from_events() %}
        union all
        select
            units.unit_id,
            units.is_eligible,
            units.margin_rate,
            unscored_offers.arm,
            assumed.p1,
            assumed.v1,
            null as tau,
            null as redemption,
            false as is_tried,
            null as baseline_revenue
        from units
        cross join unscored_offers
        cross join assumed
    {% endif %}
),

priced as (
    {{ profit_targeting.price_offers(
        'behaviour', ['unit_id', 'arm', 'is_eligible', 'is_tried', 'tau', 'baseline_revenue'],
        quantiles='ratios'
    ) }}
)

select * from priced
