{# Some kinds of customer had no chance of an arm, or almost none. #}
{% macro poor_overlap_check() %}
{% call profit_targeting.health_check('poor_overlap', cure=
    'Randomise more of them, with targeting_explore_rate and targeting_holdout_rate.'
) %}

with diagnostics as (
    select * from {{ ref('profit_targeting', 'int_targeting__arm_diagnostics') }}
),

untried as (
    select
        concat(
            chr(39), arm, chr(39), ' was never tried on ', description,
            ' (', cast(ceil(100 * campaign_share) as int), '% of the campaign)'
        ) as gap,
        row_number() over (order by campaign_share desc, arm, description) as size_rank
    from {{ ref('profit_targeting', 'int_targeting__untried_kinds') }}
    where arm in (select arm from diagnostics)
),

sentences as (
    select concat(
        {{ profit_targeting.sorted_concat('case when size_rank <= 6 then gap end', '; ') }},
        case when count(*) > 6 then concat('; and ', count(*) - 6, ' more') else '' end,
        '. The rule recommends an offer only where both it and the control were tried.'
    ) as sentence
    from untried
    having count(*) > 0

    union all

    select concat(
        'Some kinds of customer almost never or almost always got ', {{ profit_targeting.quoted_list('arm') }},
        ', so their effects rest on few rows.'
    ) as sentence
    from diagnostics
    where effective_share < 0.15 or certain_share > 0.2
    having count(*) > 0
)

select {{ profit_targeting.sorted_concat('sentence', ' ') }} as finding
from sentences
having count(*) > 0

{% endcall %}
{% endmacro %}
