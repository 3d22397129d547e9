{# No id of the suppression list is of the candidates' kind, as with e-mail addresses against
   numbers, so nobody can be suppressed. #}
{% macro suppressions_of_another_kind_check() %}
{% call profit_targeting.health_check('suppressions_of_another_kind', severity='error', cure=
    "Give the list the candidates' kind of id, or name its right column in targeting_columns."
) %}

select concat('No id of targeting_suppressions can ever match a candidate. ', both_sides) as finding
from ({{ profit_targeting.opt_out_totals() }}) as totals
where opt_outs > 0 and of_foreign_kind = opt_outs

{% endcall %}
{% endmacro %}
