{# Amounts come in several currencies, and some have no rate. Those are left out of every sum. #}
{% macro mixed_currencies_check() %}
{% call profit_targeting.health_check('mixed_currencies', severity='error', cure=
    'Name the currency of your costs in targeting_currency, and say what one unit of each other is'
    ' worth in it, as in targeting_currency_rates: {CHF: 1.05}.'
) %}

with used as (
    {% for name, is_read in {
        'campaign': profit_targeting.has_campaign_table(),
        'candidates': profit_targeting.reads_input('candidates'),
        'orders': profit_targeting.has_orders(),
        'events': profit_targeting.has_events(),
    }.items() if is_read %}
        {{ profit_targeting.currency_use(name) }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

{# Without a currency of the shop's own, each input is read in its commonest, and those must agree.
   Item prices are only features, and never meet another input's money. #}
judged as (
    select
        *,
        conversion = 'none' or (
            {{ (profit_targeting.own_currency() is none) | lower }} and (
                select count(distinct currency) from used
                where conversion = 'rate' and input_name <> 'events' and length(currency) = 3
            ) > 1
        ) as is_wrong
    from used
),

inputs as (
    select concat(
        input_name, ' have amounts in ',
        {{ profit_targeting.sorted_concat("concat(coalesce(currency, 'no named currency'), ' (', amounts, ')')", ', ') }}
    ) as sentence
    from (
        select
            case input_name when 'campaign' then 'rows of the campaign' else input_name end as input_name,
            currency,
            sum(amounts) as amounts
        from judged
        group by 1, 2
    ) as counts
    group by input_name
)

select concat('The ', found.sentences, '. No rate is known for ', lacking.currencies, '.') as finding
from (select {{ profit_targeting.sorted_concat('sentence', ', and the ') }} as sentences from inputs) as found
cross join (
    select {{ profit_targeting.sorted_concat('currency', ', ') }} as currencies
    from (select distinct coalesce(currency, 'those that name none') as currency from judged where is_wrong) as names
) as lacking
where lacking.currencies is not null

{% endcall %}
{% endmacro %}
