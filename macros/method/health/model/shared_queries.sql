{# What each arm that the model has not learned still needs, as one text. #}
{% macro arm_shortfalls() %}
    select {{ profit_targeting.sorted_concat('shortfall', '; ') }} as shortfalls
    from (
        select concat(chr(39), arm, chr(39), case
            when is_learnable then ' has enough data'
            else concat(
                ' needs ', greatest(buyers_needed - buyers, 0), ' more buyers and ',
                greatest(rows_needed - row_count, 0), ' more rows'
            )
        end) as shortfall
        from {{ ref('profit_targeting', 'int_targeting__arms') }}
        where arm not in (select arm from {{ ref('profit_targeting', 'int_targeting__arm_diagnostics') }})
    ) as unlearned
{% endmacro %}

{# The registry's row for the last fit with tonight's settings, rejected or not. #}
{% macro last_fit() %}
    select registry.*
    from {{ ref('profit_targeting', 'targeting__model_registry') }} as registry
    inner join {{ ref('profit_targeting', 'int_targeting__fit') }} as fit
        on registry.model_version = fit.model_version and fit.role = 'tried'
{% endmacro %}
