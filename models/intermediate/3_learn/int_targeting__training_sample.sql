{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% set training_rows = ref('profit_targeting', 'int_targeting__training_rows') %}
{% set cap = profit_targeting.max_training_rows(
    profit_targeting.columns_starting(training_rows, ['feature__']) | length
) %}
{# A sample by hash varies in size, so it aims four standard deviations under the cap. #}
{% set room = cap - 4 * cap ** 0.5 %}
{# A twentieth of that is shared equally, so that a rare arm keeps some rows. #}
{% set equal_room = profit_targeting.sql_number(0.05 * room) %}
{% set open_room = profit_targeting.sql_number(0.95 * room) %}

with strata as (
    select
        arm,
        converted,
        count(*) as stratum_rows
    from {{ ref('profit_targeting', 'int_targeting__campaign') }}
    group by arm, converted
),

totals as (
    select
        count(*) as strata,
        sum(stratum_rows * converted) as buyers,
        sum(stratum_rows * (1 - converted)) as others
    from strata
),

-- Buyers come first, but leave the others a fifth of the room.
kept as (
    select
        *,
        least(buyers, greatest(0.8 * {{ open_room }}, {{ open_room }} - others)) as kept_buyers
    from totals
),

rates as (
    select
        strata.arm,
        strata.converted,
        strata.stratum_rows,
        greatest(
            {{ equal_room }} / kept.strata / strata.stratum_rows,
            case
                when kept.buyers + kept.others <= {{ cap }} then 1
                when strata.converted = 1 then kept.kept_buyers / kept.buyers
                else ({{ open_room }} - kept.kept_buyers) / kept.others
            end
        ) as sampling_rate
    from strata
    cross join kept
)

select
    campaign.*,
    rates.stratum_rows
from {{ training_rows }} as campaign
inner join rates on campaign.arm = rates.arm and campaign.converted = rates.converted
where
    rates.sampling_rate >= 1
    or {{ profit_targeting.uniform("concat('training:', campaign.row_key)") }} < rates.sampling_rate
