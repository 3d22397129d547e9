{# A send had no control group, or nothing but one, so its rows are not used. #}
{% macro sends_left_out_check() %}
{% call profit_targeting.health_check('sends_left_out', cure=
    'Hold out a random control group in every send. If the arms of one send carry different'
    ' dates, name the send in a column and map it as wave in targeting_columns.'
) %}

select concat(
    'These sends lack either a control group or an offer, so they compare nothing and their ',
    cast(sum(row_count) as bigint), ' rows are left out: ',
    {{ profit_targeting.sorted_concat('case when size_rank <= 8 then left_out_with end', ', ') }},
    case when count(*) > 8 then concat(' and ', count(*) - 8, ' more') else '' end, '.'
) as finding
from (
    select
        left_out_with,
        sum(row_count) as row_count,
        row_number() over (order by sum(row_count) desc, left_out_with) as size_rank
    from {{ ref('profit_targeting', 'int_targeting__periods') }}
    where period is null
    group by left_out_with
) as left_out
having count(*) > 0

{% endcall %}
{% endmacro %}
