{# A wave column with more values than this holds ids, and not the names of sends. #}
{% macro most_waves() %}
    {{ return(2000) }}
{% endmacro %}

{# The columns of int_targeting__comparable_decisions: those `recorded`, those `passed` on as they
   are, and each arm's probability. None where the decisions need no change. A prepared campaign
   with one steady split needs none, since int_targeting__campaign takes the arms' shares. #}
{% macro comparable_columns(decisions, periods) %}
    {% set arm_keys = [] %}
    {% set recorded = profit_targeting.columns_starting(decisions, ['']) %}
    {% if profit_targeting.is_building() %}
        {% set row_count, period_count = run_query(
            'select count(*), count(distinct coalesce(period, -1)) from ' ~ periods
        )[0] %}
        {% if not row_count or (period_count == 1 and profit_targeting.has_campaign_table()) %}
            {{ return(none) }}
        {% endif %}
        {% set most_arms = profit_targeting.input_limits().offers + 1 %}
        {% set keys = run_query(
            'select distinct lower(arm) from ' ~ decisions ~ ' order by 1 limit ' ~ (most_arms + 1)
        ) | map('first') | list %}
        {# Of two arms, one's probability gives the other's. #}
        {% set is_needed = period_count > 1 or profit_targeting.columns_starting(decisions, ['propensity__']) %}
        {% do arm_keys.extend(keys) if is_needed and 2 < keys | length <= most_arms %}
    {% endif %}

    {% set by_arm = {} %}
    {% for key in arm_keys %}
        {% do by_arm.update({key: profit_targeting.sql_identifier('propensity__' ~ key)}) %}
    {% endfor %}
    {% set named = by_arm.values() | list + [profit_targeting.sql_identifier('unit_id'), profit_targeting.sql_identifier('propensity')] %}
    {{ return({'recorded': recorded, 'passed': recorded | reject('in', named) | list, 'by_arm': by_arm}) }}
{% endmacro %}
