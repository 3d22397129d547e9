{# What the past campaign says about an offer's cost, beyond its terms. #}

{# Likelier buyers place more orders in a window, so they are kept apart by these chances of buying. #}
{% macro order_bands() %}
    {{ return([0, 0.15, 0.35, 0.6, 0.8, 0.92]) }}
{% endmacro %}

{% macro by_order_band(p1, prefix='') -%}
    case
        {%- for lowest in profit_targeting.order_bands() | reverse %}
        when {{ p1 }} >= {{ lowest }} then {{ prefix }}{{ loop.revindex }}
        {%- endfor %}
    end
{%- endmacro %}

{# The offers under `terms`, with two corrections to the discount that the terms give on a predicted basket:
   discount_ratio:   the recorded cost over the tested terms', as stored with the fit, or null.
   order_factor_<n>: by band, the discount on a window's orders over that on their sum. #}
{% macro offers_with_measured_costs(terms) %}
    {% set pooled_buyers = 20 %}
    with termed_offers as (
        {{ profit_targeting.select_offers(terms) }}
    )

    {% if profit_targeting.decides_from_events() %}
    , buyers as (
        select
            windows.arm,
            {{ profit_targeting.by_order_band('predictions.p1') }} as band,
            windows.terms_discount as on_orders,
            {{ profit_targeting.discount_on('windows.basket') }} as on_sum
        from ({{ profit_targeting.window_discounts('termed_offers') }}) as windows
        inner join termed_offers on windows.arm = termed_offers.arm
        inner join {{ ref('profit_targeting', 'int_targeting__out_of_fold') }} as predictions
            on windows.unit_id = predictions.unit_id and windows.arm = predictions.arm and predictions.is_in_use
    ),

    factors as (
        select
            arm
            {%- for _ in profit_targeting.order_bands() %},
            round(
                (sum(case when band = {{ loop.index }} then on_orders else 0 end) + {{ pooled_buyers }} * avg(on_orders))
                / nullif(sum(case when band = {{ loop.index }} then on_sum else 0 end) + {{ pooled_buyers }} * avg(on_sum), 0),
                6
            ) as order_factor_{{ loop.index }}
            {%- endfor %}
        from buyers
        group by arm
    )
    {% endif %}

    select
        termed_offers.*,
        {%- for _ in profit_targeting.order_bands() %}
        {{ 'factors.order_factor_' ~ loop.index if profit_targeting.decides_from_events() else 'cast(null as double)' }} as order_factor_{{ loop.index }},
        {%- endfor %}
        case
            when not termed_offers.states_redemption then {{ profit_targeting.json_number('in_use.discount_ratios', 'termed_offers.arm') }}
        end as discount_ratio
    from termed_offers
    left join {{ ref('profit_targeting', 'int_targeting__model_in_use') }} as in_use on true
    {% if profit_targeting.decides_from_events() %}
    left join factors on termed_offers.arm = factors.arm
    {% endif %}
{% endmacro %}
