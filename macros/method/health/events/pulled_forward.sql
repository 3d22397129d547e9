{# The weeks after an offer's window take back a clear part of its gain. #}
{% macro pulled_forward_check() %}
{% call profit_targeting.health_check('pulled_forward', cure=
    'Raise targeting_attribution_days, so that the window holds those weeks, and build with'
    ' targeting_force_refit: true. A prepared campaign needs its values over the longer window too.'
) %}

-- Three standard errors, since every horizon of every offer is tried. The horizon named is the one
-- whose share is the most surely large.
with horizons as (
    select
        *,
        taken_back / gain_at_stake as share,
        bool_or(taken_back > 3 * standard_error and taken_back >= 0.2 * gain) over (partition by arm) as is_clear,
        row_number() over (
            partition by arm order by (taken_back - 2 * standard_error) / gain_at_stake desc, weeks asc
        ) as preference
    from {{ ref('profit_targeting', 'int_targeting__later_weeks') }}
    where gain > 0
),

offers as (
    select
        weeks,
        concat(
            'Offer ', chr(39), arm, chr(39), ' brings orders forward: ',
            case when weeks = 1 then 'the week after its window takes' else concat('the ', weeks, ' weeks after its window take') end,
            ' back about ', cast(least(5 * round(20 * share), 100) as int), '% of the revenue that it gained.'
        ) as sentence
    from horizons
    where is_clear and preference = 1
)

select concat(
    {{ profit_targeting.sorted_concat('sentence', ' ') }},
    ' The quoted profit leaves that loss out. It takes targeting_attribution_days: ',
    least({{ profit_targeting.setting('attribution_days') }} + 7 * max(weeks), 365), ' to count it.'
) as finding
from offers
having count(*) > 0

{% endcall %}
{% endmacro %}
