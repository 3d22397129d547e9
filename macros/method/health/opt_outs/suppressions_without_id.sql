{# Some rows of the suppression list name nobody. #}
{% macro suppressions_without_id_check() %}
{% call profit_targeting.health_check('suppressions_without_id', cure=
    'Fill it in.'
) %}

select concat(count(*), ' rows of targeting_suppressions have no customer_id, and suppress nobody.') as finding
from {{ ref('profit_targeting', 'stg_targeting__suppressions') }}
where {{ profit_targeting.real_id('customer_id') }} is null
having count(*) > 0

{% endcall %}
{% endmacro %}
