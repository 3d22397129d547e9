{# The run dates on which more than 1% of the customers who might get an offer also might on another
   day within one window. Their orders would count for both days, and their controls hold offers.
   `decisions` has run_date, customer_id and control_probability. Event candidates wait, so never overlap. #}
{% macro overlapping_days(decisions) %}
    {% set day = profit_targeting.day_number('run_date') %}
    {% set by_day = 'over (partition by customer_id order by run_date)' %}
    select
        run_date,
        count_if(days_to_nearest < {{ profit_targeting.setting('attribution_days') }}) as customers
    from (
        select
            run_date,
            least({{ day }} - lag({{ day }}) {{ by_day }}, lead({{ day }}) {{ by_day }} - {{ day }}) as days_to_nearest
        from (
            select distinct run_date, customer_id from {{ decisions }} as decisions
            where {{ profit_targeting.has_campaign_table() | lower }} and customer_id is not null and control_probability < 1
        ) as listed
    ) as spaced
    group by run_date
    having count_if(days_to_nearest < {{ profit_targeting.setting('attribution_days') }}) > 0.01 * count(*)
{% endmacro %}
