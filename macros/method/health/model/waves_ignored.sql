{# The column that is mapped as wave does not name sends, so the dates are used instead. #}
{% macro waves_ignored_check() %}
{% call profit_targeting.health_check('waves_ignored', cure=
    'Give all rows of one send the same wave, its control group too, or take wave out of'
    ' targeting_columns.'
) %}

select concat(
    'The column wave is ignored, because ',
    case
        when count(wave) = 0 then 'it has more than {{ profit_targeting.most_waves() }} values'
        else 'only the treated, the control or the buyers have one'
    end, '.'
) as finding
from {{ ref('profit_targeting', 'int_targeting__periods') }}
where
    not goes_by_wave
    and exists (
        select 1 from {{ profit_targeting.recorded_decisions() }} as decisions
        where decisions.wave is not null and decisions.propensity is null
    )
having count(*) > 0

{% endcall %}
{% endmacro %}
