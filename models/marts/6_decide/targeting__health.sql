{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set areas = ['input', 'outcome', 'model', 'backtest', 'list']
    + (['event'] if profit_targeting.has_orders() else []) %}
{% set downgraded = profit_targeting.setting('downgrade_checks')
    | map('string') | map('trim') | map('lower') | list %}

with checks as (
    {% for area in areas %}
        select
            check_name,
            status,
            message
        from {{ ref('profit_targeting', 'int_targeting__' ~ area ~ '_checks') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    check_name,
    case
        when status = 'error' and check_name in {{ profit_targeting.sql_text_list(downgraded) }}
            then 'warn'
        else status
    end as status,
    message
from checks
