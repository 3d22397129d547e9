{# The newest fit is faulty, so the earlier model stays in use. #}
{% macro fit_rejected_check() %}
{% call profit_targeting.health_check('fit_rejected', cure=
    'Check what changed in the campaign or the learner settings, or pin the new model with'
    ' targeting_model_version.'
) %}

select concat(
    'The new model ', last_fit.model_version, ' was rejected because ', last_fit.fault, '. ',
    in_use.model_version, ' stays in use.'
) as finding
from ({{ profit_targeting.last_fit() }}) as last_fit
cross join {{ ref('profit_targeting', 'int_targeting__model_in_use') }} as in_use
where last_fit.status = 'rejected' and last_fit.model_version <> in_use.model_version

{% endcall %}
{% endmacro %}
