{# An arm has fewer buyers than targeting_cold_start_buyers. #}
{% macro few_buyers_check() %}
{% call profit_targeting.health_check('few_buyers', cure=
    'Go by the interval of the backtest, and test on more customers.'
) %}

{% set enough = profit_targeting.setting('cold_start_buyers') %}
select concat(
    'Effects are very uncertain with fewer than {{ enough }} buyers in an arm: ', {{ profit_targeting.sorted_concat('counted', ', ') }}, '.'
) as finding
from (
    select concat(chr(39), arm, chr(39), ' has ', buyers) as counted
    from {{ ref('profit_targeting', 'int_targeting__arms') }}
    where buyers < {{ enough }} and arm in (select arm from {{ ref('profit_targeting', 'int_targeting__arm_diagnostics') }})
) as small_arms
having count(*) > 0

{% endcall %}
{% endmacro %}
