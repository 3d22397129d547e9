{# The paper's inequality, m * tau > cost, and its floor on the return. #}
{% macro passes_rule(incremental_margin, expected_cost, min_roas) -%}
    ({{ incremental_margin }} > {{ expected_cost }} and {{ incremental_margin }} >= {{ min_roas }} * {{ expected_cost }})
{%- endmacro %}

{# Null where a contact is free. #}
{% macro roas(incremental_margin, expected_cost) -%}
    {{ incremental_margin }} / nullif({{ expected_cost }}, 0)
{%- endmacro %}

{# Four significant digits leave few enough predicted baskets to average each one's discounts. #}
{% macro rounded_basket(basket) -%}
    {%- set step = 'power(10, floor(log10(greatest(' ~ basket ~ ', 0.01))) - 3)' -%}
    round(round({{ basket }} / {{ step }}) * {{ step }}, 6)
{%- endmacro %}

{# Prices each row of `scores` (arm, p1, v1, tau, redemption, is_tried, and margin_rate, null for the
   var's) whose offer is enabled. Returns `columns` of the row, then the priced ones. An offer never
   passes for a kind of customer on whom it was not tried. #}
{% macro price_offers(scores, columns, offers=none, settings=none, quantiles=none) %}
    with enabled_offers as (
        select * from {{ offers or ref('profit_targeting', 'int_targeting__offers') }} where is_enabled
    ),

    rule_settings as (
        select * from {{ settings or ref('profit_targeting', 'int_targeting__settings') }}
    ),

    basket_ratios as (
        select * from {{ quantiles or ref('profit_targeting', 'int_targeting__basket_quantiles') }}
    ),

    predicted_baskets as (
        select distinct
            arm,
            {{ profit_targeting.rounded_basket('v1') }} as predicted_basket
        from {{ scores }}
    ),

    possible_discounts as (
        select
            predicted_baskets.arm,
            predicted_baskets.predicted_basket,
            {{ profit_targeting.discount_on('(predicted_basket * coalesce(ratio, 1))') }} as discount
        from predicted_baskets
        inner join enabled_offers on predicted_baskets.arm = enabled_offers.arm
        left join basket_ratios on predicted_baskets.arm = basket_ratios.arm
        where not {{ profit_targeting.is_plain_offer() }} or enabled_offers.discount_rate > 0
    ),

    basket_discounts as (
        select
            arm,
            predicted_basket,
            avg(discount) as average_discount,
            var_pop(discount) as discount_variance
        from possible_discounts
        group by arm, predicted_basket
    ),

    scored_offers as (
        select
            {% for column in columns %}
            scored.{{ column }},
            {% endfor %}
            enabled_offers.contact_cost,
            scored.is_tried as may_pass,
            rule_settings.min_roas,
            coalesce(scored.margin_rate, rule_settings.margin_rate) * scored.tau as incremental_margin,
            scored.p1 * coalesce(scored.redemption, enabled_offers.redemption_rate)
            * least(enabled_offers.discount_ratio, 1) as pay_probability,
            greatest(enabled_offers.discount_ratio, 1)
            * coalesce({{ profit_targeting.by_order_band('scored.p1', 'enabled_offers.order_factor_') }}, 1)
            * case
                when {{ profit_targeting.is_plain_offer() }} then {{ profit_targeting.plain_discount('scored.v1') }}
                else basket_discounts.average_discount
            end as mean_discount,
            coalesce(basket_discounts.discount_variance, 0) as discount_variance
        from {{ scores }} as scored
        inner join enabled_offers on scored.arm = enabled_offers.arm
        cross join rule_settings
        left join basket_discounts
            on scored.arm = basket_discounts.arm
            and {{ profit_targeting.rounded_basket('scored.v1') }} = basket_discounts.predicted_basket
    ),

    costed_offers as (
        select
            *,
            {{ profit_targeting.expected_cost('pay_probability', 'mean_discount') }} as expected_cost
        from scored_offers
    )

    select
        {% for column in columns %}
        {{ column }},
        {% endfor %}
        incremental_margin,
        expected_cost,
        incremental_margin - expected_cost as expected_profit,
        {{ profit_targeting.roas('incremental_margin', 'expected_cost') }} as roas,
        coalesce(may_pass and {{ profit_targeting.passes_rule('incremental_margin', 'expected_cost', 'min_roas') }}, false) as passes,
        pay_probability * (discount_variance + (1 - pay_probability) * mean_discount * mean_discount) as cost_variance,
        (incremental_margin - contact_cost) / nullif(pay_probability, 0) as break_even_discount
    from costed_offers
{% endmacro %}

{# Each unit's most profitable offer among those that pass, or among all where none does.
   Keeps every column of `priced`. #}
{% macro best_offers(priced, by=['unit_id']) %}
    select * from (
        select
            *,
            row_number() over (
                partition by {{ by | join(', ') }} order by passes desc, expected_profit desc nulls last, arm asc
            ) as offer_rank
        from {{ priced }}
    ) as ranked_offers
    where offer_rank = 1
{% endmacro %}
