{% macro millionths_a_unit() -%}
    1e6
{%- endmacro %}

{% macro from_millionths(millionths) -%}
    ({{ millionths }} / {{ profit_targeting.millionths_a_unit() }})
{%- endmacro %}

{# Money as whole millionths, rounded up: sums then agree on every run, and never understate. #}
{% macro millionths(amount) -%}
    cast(ceil({{ amount }} * {{ profit_targeting.millionths_a_unit() }} - 1e-3) as bigint)
{%- endmacro %}

{# A narrow band of values. Bands keep the order of any number, of either sign. #}
{% macro band_of(value, per_e_fold=256) -%}
    cast(floor(sign({{ value }}) * ln(1 + abs({{ value }}) * {{ profit_targeting.millionths_a_unit() }}) * {{ per_e_fold }}) as int)
{%- endmacro %}

{# The rows of `relation` with the running total of a whole-number `amount`, highest `priority` first.
   Bands are totalled first and rows are sorted only inside their band, so no step needs all rows
   in one partition. With `up_to`, only the rows that fit are returned, and only the band in which
   the limit falls is sorted; running_total is then left out. #}
{% macro running_total(relation, priority, tie_break, amount, up_to=none) %}
    with banded as (
        select
            *,
            {{ profit_targeting.band_of(priority) }} as band
        from {{ relation }}
    ),

    band_totals as (
        select
            band,
            sum({{ amount }}) as in_band,
            sum(sum({{ amount }})) over (order by band desc) as through_band
        from banded
        group by band
    ),

    totalled as (
        select
            banded.*,
            band_totals.through_band - band_totals.in_band + sum({{ amount }}) over (
                partition by banded.band order by {{ priority }} desc, {{ tie_break }}
                rows between unbounded preceding and current row
            ) as running_total
        from banded
        inner join band_totals on banded.band = band_totals.band
        {% if up_to is not none %}
        where band_totals.through_band > {{ up_to }} and band_totals.through_band - band_totals.in_band <= {{ up_to }}
        {% endif %}
    )

    {% if up_to is none %}
    select * from totalled
    {% else %}
    select
        banded.*,
        null as running_total
    from banded
    inner join band_totals on banded.band = band_totals.band
    where band_totals.through_band <= {{ up_to }}
    union all
    select * from totalled where running_total <= {{ up_to }}
    {% endif %}
{% endmacro %}
