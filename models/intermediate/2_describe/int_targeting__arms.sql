{{ config(
    enabled=profit_targeting.is_active(),
    post_hook='{{ profit_targeting.check_arms() }}'
) }}

{% set control_keys = profit_targeting.control_keys() %}
{% set control = profit_targeting.setting('control_arm') %}
{% set control_name = 'control' if control is none else control | trim %}
{% set offers = profit_targeting.setting('offers') %}
{% set buyers_needed = profit_targeting.setting(
    'cold_start_buyers' if profit_targeting.offers_define_arms() else 'min_buyers'
) %}

with decisions as (
    select * from {{ profit_targeting.past_decisions() }}
),

spellings as (
    select
        arm,
        count(*) as row_count,
        sum(converted) as buyers
    from decisions
    group by arm

    union all

    -- An offer whose sends were all left out is still an offer, which exploration can test.
    select
        arm,
        0 as row_count,
        0 as buyers
    from {{ profit_targeting.recorded_decisions() }}
    where
        lower(arm) in (
            select periods.arm_key
            from {{ ref('profit_targeting', 'int_targeting__periods') }} as periods
            where periods.period is null
        )
    group by arm
),

{% if profit_targeting.decides_from_events() %}
    -- Until an arm has a closed window, only the vars know of it.
    declared as (
        select
            {{ profit_targeting.sql_text(control_name) }} as arm,
            0 as row_count,
            0 as buyers
        where
            not exists (
                select 1 from spellings
                where lower(arm) in {{ profit_targeting.sql_text_list(control_keys) }}
            )
        {% for label in offers or ['offer'] %}
            union all
            select
                {{ profit_targeting.sql_text(label | trim) }} as arm,
                0 as row_count,
                0 as buyers
            {% if not (profit_targeting.offers_define_arms() and offers) %}
                where not exists (select 1 from spellings)
            {% endif %}
        {% endfor %}
    ),
{% endif %}

ranked as (
    select
        *,
        row_number() over (partition by lower(arm) order by row_count desc, arm asc) as popularity
    from (
        select * from spellings
        {% if profit_targeting.decides_from_events() %}
            union all
            select * from declared
        {% endif %}
    ) as known
),

arms as (
    select
        min_by(arm, popularity) as arm,
        lower(arm) as arm_key,
        cast(sum(row_count) as bigint) as row_count,
        cast(sum(buyers) as bigint) as buyers,
        {{ profit_targeting.setting('min_rows') }} as rows_needed,
        {{ buyers_needed }} as buyers_needed
    from ranked
    group by lower(arm)
)

select
    *,
    arm_key in {{ profit_targeting.sql_text_list(control_keys) }} as is_control,
    row_count >= rows_needed and buyers >= buyers_needed as is_learnable
from arms
