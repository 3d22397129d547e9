{# What an offer costs. The columns of int_targeting__offers must be in scope, unqualified. #}

{% macro is_plain_offer() -%}
    (min_order_value is null and max_discount is null and tiers is null)
{%- endmacro %}

{% macro plain_discount(basket, terms='') -%}
    ({{ terms }}discount_amount + {{ terms }}discount_rate * {{ basket }})
{%- endmacro %}

{# The discount on one basket, if the code is used. #}
{% macro discount_on(basket) -%}
    {%- set tier_discount -%}
        case when {{ basket }} >= tier.min_order_value then {{ profit_targeting.plain_discount(basket, 'tier.') }} end
    {%- endset -%}
    case
        when {{ profit_targeting.is_plain_offer() }} then {{ profit_targeting.plain_discount(basket) }}
        when {{ basket }} < min_order_value then 0
        when tiers is null then least({{ basket }}, max_discount, {{ profit_targeting.plain_discount(basket) }})
        else least({{ basket }}, max_discount, coalesce({{ profit_targeting.last_tier_value('tier_list', tier_discount) }}, 0))
    end
{%- endmacro %}

{% macro basket_qualifies(basket) -%}
    (
        {{ basket }} >= coalesce(min_order_value, 0)
        and (tiers is null or {{ profit_targeting.discount_on(basket) }} > 0)
    )
{%- endmacro %}

{# The paper's k + p1 * (d + r * v1), with the mean discount in the bracket. #}
{% macro expected_cost(pay_probability, mean_discount) -%}
    (contact_cost + {{ pay_probability }} * {{ mean_discount }})
{%- endmacro %}

{# What a contact cost, once its outcome is known. `redeemed` may be null. #}
{% macro realised_cost(converted, value, redeemed='null') -%}
    {{ profit_targeting.expected_cost(
        converted ~ ' * coalesce(' ~ redeemed ~ ', redemption_rate)', profit_targeting.discount_on(value)
    ) }}
{%- endmacro %}

{% macro basket_before_discount(net, terms='') -%}
    least(({{ net }} + {{ terms }}discount_amount) / nullif(1 - {{ terms }}discount_rate, 0), {{ net }} + max_discount)
{%- endmacro %}

{# The basket that leaves `net` after the discount. Where several do, the highest tier is taken. #}
{% macro gross_value(net) -%}
    {%- set by_tier = profit_targeting.basket_before_discount(net, 'tier.') -%}
    {%- set plain = profit_targeting.basket_before_discount(net) -%}
    {#- The tolerance lets a basket of exactly the minimum qualify despite rounding. -#}
    {%- set reached -%}
        case when {{ by_tier }} + 1e-9 >= greatest(tier.min_order_value, min_order_value) then greatest({{ by_tier }}, tier.min_order_value) end
    {%- endset -%}
    coalesce(
        case
            when tiers is not null then {{ profit_targeting.last_tier_value('tier_list', reached) }}
            when {{ plain }} + 1e-9 >= coalesce(min_order_value, 0) then greatest({{ plain }}, min_order_value)
        end,
        {{ net }}
    )
{%- endmacro %}

{# Revenue before the discount: the recorded discount is added back, or else the offer's terms are undone. #}
{% macro value_before_discount(converted, value, discount, was_treated, redeemed='null') -%}
    {%- if profit_targeting.setting('value_is_net') -%}
    case
        when {{ converted }} = 0 then {{ value }}
        when {{ discount }} is not null then {{ value }} + {{ discount }}
        when not {{ was_treated }} then {{ value }}
        else {{ value }} + coalesce({{ redeemed }}, redemption_rate) * ({{ profit_targeting.gross_value(value) }} - {{ value }})
    end
    {%- else -%}
    {{ value }}
    {%- endif -%}
{%- endmacro %}

{# In a column that records any discount, a blank means none. One of zeros and blanks records nothing. #}
{% macro recorded_discount(discount, rows) -%}
    {%- set query = 'select 1 from ' ~ rows ~ ' where ' ~ discount ~ ' <> 0 limit 1' -%}
    {%- set has_none = profit_targeting.is_building() and not run_query(query) | length -%}
    {{ 'cast(null as double)' if has_none else 'coalesce(' ~ discount ~ ', 0)' if profit_targeting.is_building() else discount }}
{%- endmacro %}
