{{ config(enabled=profit_targeting.is_active()) }}

{% set value = profit_targeting.input_value('campaign', 'value') %}
{% set is_late = profit_targeting.is_after_cut_off() %}
{% set units = profit_targeting.units_input() %}
{% set described = 'campaign' if profit_targeting.uses_prepared() else 'user_features' %}
{% set left_out = profit_targeting.left_out_features() %}

with campaign as (
    select
        {{ is_late }} as is_late,
        {{ value }} as given_value,
        {{ profit_targeting.campaign_converted() }} as converted
    from {{ profit_targeting.input_relation('campaign') }}
),

counts as (
    select
        count(*) filter (where is_late) as late_rows,
        count(*) filter (where not is_late and given_value < 0) as refunds,
        min(given_value) filter (where not is_late) as lowest_value,
        count(*) filter (where not is_late and given_value > 0 and converted = 0) as stray_values
    from campaign
),

mixed_columns as (
    select
        count(*) as row_count,
        {{ profit_targeting.mostly_number_features(described) }} as column_names
    from {{ profit_targeting.input_relation(described) }}
),

suppressions as (
    select {{ profit_targeting.input_value('suppressions', 'customer_id') }} as customer_id
    from {{ profit_targeting.input_relation('suppressions') }}
),

units as (
    {% if profit_targeting.uses_prepared() %}
        select {{ profit_targeting.customer_id(units) }} as customer_id
        from {{ profit_targeting.input_relation(units) }}
    {% else %}
        select customer_id from {{ ref('profit_targeting', 'int_targeting__stored_units') }}
    {% endif %}
),

-- A spreadsheet strips leading zeros, and '007' then no longer suppresses anyone.
near_misses as (
    select units.customer_id
    from units
    inner join suppressions
        on
            regexp_replace(lower(units.customer_id), '^0+', '')
            = regexp_replace(lower(suppressions.customer_id), '^0+', '')
    group by units.customer_id
    having count(*) filter (where units.customer_id = suppressions.customer_id) = 0
)

select {{ profit_targeting.health_check(
    'refunds',
    'refunds > 0',
    "concat(refunds, ' rows of targeting_campaign have a negative value, down to ', lowest_value,
        '. Each is taken as a refund and counts as 0. Net refunds against their orders to avoid this.')"
) }}
from counts

union all

select {{ profit_targeting.health_check(
    'value_without_conversion',
    'stray_values > 0',
    "concat(stray_values, ' rows of targeting_campaign have a value but no conversion, and count as 0. ',
        'If they are purchases, correct the converted column.')"
) }}
from counts

union all

select {{ profit_targeting.health_check(
    'campaign_after_run_date',
    'late_rows > 0',
    "concat(late_rows, ' rows of targeting_campaign were decided on or after the run date, and are left out. ',
        'Unless this is a backfill, check decided_at and targeting_run_date.')"
) }}
from counts

union all

select {{ profit_targeting.health_check(
    'unusable_columns',
    'true' if left_out else 'false',
    profit_targeting.sql_text(
        'These columns of targeting_' ~ described ~ ' are left out: ' ~ left_out | join('; ')
        ~ '. List them in targeting_exclude_features, or derive simpler features from them.'
    )
) }}
from counts

union all

select {{ profit_targeting.health_check(
    'suppressions_without_id',
    'count(*) > 0',
    "concat(count(*), ' rows of targeting_suppressions have no customer_id, and suppress nobody. Fill it in.')"
) }}
from suppressions
where customer_id is null

union all

select {{ profit_targeting.health_check(
    'suppressions_near_miss',
    'count(*) > 0',
    "concat(count(*), ' customers differ from an id in targeting_suppressions only in leading zeros or ',
        'letter case, and are not suppressed. If they are the same customers, write the ids alike.')"
) }}
from near_misses

union all

select {{ profit_targeting.health_check(
    'numbers_as_text',
    "column_names != ''",
    "concat('These columns of targeting_" ~ described ~ " hold numbers and a few words, and are used as categories: ',
        column_names, '. Make them numeric, or list them in targeting_text_columns.')"
) }}
from mixed_columns
