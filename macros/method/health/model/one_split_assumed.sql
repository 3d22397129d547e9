{# Rows have no propensity, date or wave, so they are taken to be one send with one split. #}
{% macro one_split_assumed_check() %}
{% call profit_targeting.health_check('one_split_assumed', severity='ok', cure=
    'If they come from several sends with different splits, the effects are wrong: supply'
    ' decided_at, wave or propensity for every row.'
) %}

select concat(
    cast(sum(row_count) as bigint), ' rows have no propensity',
    case
        when count(decided_on) > 0 then ', and their dates tell nothing, since only the treated, the control or the buyers have one'
        else ' and no date'
    end,
    '. They are assumed to be one random split, in which everyone had the same chance of each arm.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__periods') }}
where
    period is not null
    and (wave is null or not goes_by_wave)
    and (decided_on is null or not goes_by_day)
having count(*) > 0

{% endcall %}
{% endmacro %}
