{# The suppression list matches nobody in any input, or some of its ids are of a kind that no
   candidate has. #}
{% macro suppressions_unmatched_check() %}
{% call profit_targeting.health_check('suppressions_unmatched', cure=
    "Check that the list has the same ids as your other inputs, and that targeting_columns names its right column."
) %}

select concat(
    case
        when known = 0 then concat('None of the ', opt_outs, ' ids of targeting_suppressions matches anybody in any input. ')
        else concat('Ids of targeting_suppressions that can match no candidate: ', of_foreign_kind, '. ')
    end,
    both_sides
) as finding
from ({{ profit_targeting.opt_out_totals() }}) as totals
where (known = 0 or of_foreign_kind > 0) and of_foreign_kind < opt_outs

{% endcall %}
{% endmacro %}
