{# Some orders have a status that does not say how much was sold, and they count in full. #}
{% macro order_statuses_check() %}
{% call profit_targeting.health_check('order_statuses', cure=
    'Write paid, cancelled, failed or refunded in the status column. For partial refunds, map the'
    ' column of their amounts as refunded in targeting_columns.'
) %}

{% set order_rows = ref('profit_targeting', 'stg_targeting__order_rows') %}

with unclear as (
    select
        concat(chr(39), left(status, 40), chr(39), ' (', count(distinct order_id), ')') as word,
        row_number() over (order by count(distinct order_id) desc, status) as place
    from {{ order_rows }}
    where
        not is_refund
        and fate <> 'set_aside'
        and (
            status not in {{ profit_targeting.sql_text_list(profit_targeting.status_words().values() | sum(start=[])) }}
            or (status = 'partially_refunded' and (select count(*) from {{ order_rows }} where is_refund or refunded > 0) = 0)
        )
    group by status
)

select concat(
    'Orders with these statuses count as sold in full: ',
    {{ profit_targeting.sorted_concat('case when place <= 10 then word end', ', ') }},
    case when count(*) > 10 then concat(' and ', count(*) - 10, ' more') else '' end, '.'
) as finding
from unclear
having count(*) > 0

{% endcall %}
{% endmacro %}
