{# The revenue that the model learned from was worked out with other offer terms. #}
{% macro terms_changed_since_fit_check() %}
{% call profit_targeting.health_check('terms_changed_since_fit', cure=
    'State the terms that the campaign had in targeting_tested_offers, or set'
    ' targeting_force_refit if the earlier ones were wrong.'
) %}

select 'The offer terms now imply other gross values or qualifying baskets in the campaign than the model learned from.' as finding
from {{ ref('profit_targeting', 'int_targeting__model_in_use') }} as in_use
cross join {{ ref('profit_targeting', 'int_targeting__fit_request') }} as request
cross join ({{ profit_targeting.last_fit() }}) as last_fit
where
    in_use.data_fingerprint = request.data_fingerprint
    and in_use.source_key = last_fit.source_key
    and in_use.outcome_fingerprint <> request.outcome_fingerprint

{% endcall %}
{% endmacro %}
