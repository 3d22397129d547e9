{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set gains = ref('profit_targeting', 'int_targeting__backtest_gains') %}
{% set sums = dict(
    profit_targeting.counterpart_sums(), spend='expected_cost', noise='gain_noise'
) %}
{% set so_far = 'over (partition by customer_key order by band desc)' %}

with residuals as (
    {{ profit_targeting.residuals(gains) }}
),

upgrades as (
    {{ profit_targeting.efficient_upgrades(gains) }}
),

ranks as (
    select
        unit_id,
        arm,
        efficiency
    from upgrades
),

-- An upgrade puts a row's dearer offer in the place of its cheaper one.
changes as (
    select
        residuals.customer_key,
        residuals.slope,
        residuals.slope_variance,
        {% for name, amount in sums.items() %}
            {{ amount }} - coalesce(
                lag({{ amount }})
                    over (partition by residuals.unit_id order by ranks.efficiency desc),
                0
            ) as {{ name }},
        {% endfor %}
        {{ profit_targeting.budget_band('ranks.efficiency') }} as band
    from residuals
    inner join ranks on residuals.unit_id = ranks.unit_id and residuals.arm = ranks.arm
),

by_customer as (
    select
        band,
        {% for name in sums %}
            sum({{ name }}) as {{ name }},
        {% endfor %}
        max(slope) as slope,
        max(slope_variance) as slope_variance,
        sum(sum(residual_sum)) {{ so_far }} as residual_so_far,
        sum(sum(row_count)) {{ so_far }} as rows_so_far
    from changes
    group by customer_key, band
),

bands as (
    select
        band,
        {% for name in sums %}
            sum({{ name }}) as {{ name }},
        {% endfor %}
        max(slope) as slope,
        max(slope_variance) as slope_variance,
        sum(power(residual_so_far, 2) - power(residual_so_far - residual_sum, 2)) as squares,
        sum(
            residual_so_far * rows_so_far
            - (residual_so_far - residual_sum) * (rows_so_far - row_count)
        ) as products,
        sum(power(rows_so_far, 2) - power(rows_so_far - row_count, 2)) as squared_rows,
        count_if(rows_so_far = row_count) as customers
    from by_customer
    group by band
),

points as (
    select
        band,
        slope,
        slope_variance,
        {% for name in sums | list + ['squares', 'products', 'squared_rows', 'customers'] %}
            sum({{ name }}) over (order by band desc) as {{ name }},
        {% endfor %}
        band = min(band) over () as is_last
    from bands
)

select
    *,
    {{ profit_targeting.standard_error(
        'residual_sum', 'squares', 'products', 'row_count', 'squared_rows', 'customers', 'noise'
    ) }} as residual_error
from points
