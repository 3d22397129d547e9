{{ config(enabled=profit_targeting.is_active()) }}

select
    arm,
    count(*) as candidates,
    avg(tau) as tau,
    case when count(conversion_part) = count(*) then avg(conversion_part) end as conversion_part,
    case when count(basket_part) = count(*) then avg(basket_part) end as basket_part,
    avg(conversion_effect) as conversion_effect,
    avg(basket_effect) as basket_effect
from {{ ref('profit_targeting', 'targeting__effect_decomposition') }}
group by arm
