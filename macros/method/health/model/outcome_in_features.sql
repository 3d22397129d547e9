{# A feature tells exactly who bought, so it was recorded afterwards and a model of it is worthless. #}
{% macro outcome_in_features_check() %}
{% call profit_targeting.health_check('outcome_in_features', severity='error', cure=
    'Add the feature to targeting_exclude_features, or map it as converted or value in'
    ' targeting_columns. If it has been repaired since the fit, unset targeting_model_version and'
    ' set targeting_force_refit.'
) %}

with in_campaign as (
    select concat('Each of these features alone gives the outcome away: ', names, '.') as finding
    from {{ ref('profit_targeting', 'int_targeting__feature_checks') }}
    where check_name = 'outcome_in_features'
)

select finding from in_campaign
union all
select concat('The model in use, ', model_version, ', is worthless: ', fault, '.') as finding
from {{ ref('profit_targeting', 'int_targeting__model_in_use') }}
where fault like '%the outcome away' and not exists (select 1 from in_campaign)

{% endcall %}
{% endmacro %}
