{# Some of your columns cannot serve as features, such as lists or free text. #}
{% macro unusable_columns_check() %}
{% call profit_targeting.health_check('unusable_columns', cure=
    'List them in targeting_exclude_features, or derive simpler features from them.'
) %}

select concat('These columns of targeting_{{ profit_targeting.features_input() }} are left out: ', reasons, '.') as finding
from (select {{ profit_targeting.sql_text(profit_targeting.left_out_features() | join('; ')) }} as reasons) as left_out
where reasons <> ''

{% endcall %}
{% endmacro %}
