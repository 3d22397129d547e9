{# From revenue after the discount to revenue before it. The offer's terms must be in scope. #}

{% macro basket_before_discount(net, terms='', amounts='1') -%}
    least(({{ net }} + {{ amounts }} * {{ terms }}discount_amount) / nullif(1 - {{ terms }}discount_rate, 0), {{ net }} + max_discount)
{%- endmacro %}

{# The basket that leaves `net` after the discount. Where several do, the highest tier is taken. #}
{% macro gross_value(net, amounts='1') -%}
    {%- set by_tier = profit_targeting.basket_before_discount(net, 'tier.', amounts) -%}
    {%- set plain = profit_targeting.basket_before_discount(net, amounts=amounts) -%}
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

{# The recorded discount is added back, or else what the terms say that a used code took off. #}
{% macro value_before_discount(value, recorded, by_terms, redeemed='null') -%}
    {%- if profit_targeting.setting('value_is_net') -%}
    ({{ value }} + coalesce({{ recorded }}, coalesce({{ redeemed }}, redemption_rate) * ({{ by_terms }}), 0))
    {%- else -%}
    {{ value }}
    {%- endif -%}
{%- endmacro %}

{# In a column that records any discount, a blank means none. One of zeros and blanks records nothing. #}
{% macro recorded_discount(discount, rows) -%}
    {%- if not profit_targeting.is_building() -%}
        {{ discount }}
    {%- elif run_query('select 1 from ' ~ rows ~ ' where ' ~ discount ~ ' <> 0 limit 1') | length -%}
        coalesce({{ discount }}, 0)
    {%- else -%}
        cast(null as double)
    {%- endif -%}
{%- endmacro %}
