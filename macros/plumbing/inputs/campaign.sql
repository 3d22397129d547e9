{# Reading and checking a prepared campaign. #}

{% macro is_after_cut_off() -%}
    {%- set cut_off = profit_targeting.day_start(profit_targeting.run_date()) -%}
    coalesce({{ profit_targeting.input_value('campaign', 'decided_at') }} >= {{ profit_targeting.sql_timestamp(cut_off) }}, false)
{%- endmacro %}

{% macro campaign_rows() -%}
    (select * from {{ profit_targeting.unit_rows('campaign') }} where not {{ profit_targeting.is_after_cut_off() }})
{%- endmacro %}

{% macro campaign_converted() %}
    {% if profit_targeting.input_column('campaign', 'converted') %}
        {{ return(profit_targeting.input_value('campaign', 'converted')) }}
    {% endif %}
    {{ return('cast(' ~ profit_targeting.input_value('campaign', 'value') ~ ' > 0 as int)') }}
{% endmacro %}

{# The arms in lower case; one more than the limit allows, at most. #}
{% macro campaign_arms() %}
    {% if not profit_targeting.input_column('campaign', 'arm') %}
        {{ return([]) }}
    {% endif %}
    {% set query %}
        select distinct lower({{ profit_targeting.input_value('campaign', 'arm') }}) as arm
        from {{ profit_targeting.input_relation('campaign') }}
        order by 1 nulls last
        limit {{ profit_targeting.input_limits().offers + 2 }}
    {% endset %}
    {{ return(run_query(query) | map('first') | reject('none') | list) }}
{% endmacro %}

{# Per arm, its propensity_<arm> column, if there is one. #}
{% macro arm_propensity_columns(arms) %}
    {% set columns = profit_targeting.input_columns('campaign') %}
    {% set found = {} %}
    {% for arm in arms %}
        {% set column = profit_targeting.find_column(columns, ['propensity_' ~ arm]) %}
        {% do found.update({arm: column}) if column %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{% macro own_arm_propensity(arm_columns) -%}
    {%- if arm_columns -%}
        case lower({{ profit_targeting.input_value('campaign', 'arm') }})
            {%- for arm, column in arm_columns.items() %}
            when {{ profit_targeting.sql_text(arm) }} then {{ profit_targeting.read_as(column, 'number') }}
            {%- endfor %}
        end
    {%- else -%}
        cast(null as double)
    {%- endif -%}
{%- endmacro %}

{% macro propensity_rules(arms, arm_columns) %}
    {% set propensity = profit_targeting.input_value('campaign', 'propensity') %}
    {% set cure = 'Give the probability of the arm that the row received, such as 0.5, or drop the column to use the shares of the arms.' %}
    {% set rules = profit_targeting.filled_rules('campaign', ['propensity']) + [
        {'role': 'propensity', 'when': propensity ~ ' <= 0 or ' ~ propensity ~ ' >= 1', 'problem': 'lies outside (0, 1)', 'cure': cure},
        {
            'role': 'propensity',
            'when': 'abs(' ~ propensity ~ ' - ' ~ profit_targeting.own_arm_propensity(arm_columns) ~ ') > 0.01',
            'problem': "disagrees with the propensity_<arm> column of the row's arm",
            'cure': cure,
        },
    ] %}
    {% for arm, column in arm_columns.items() %}
        {% set share = profit_targeting.read_as(column, 'number') %}
        {% set is_own = 'lower(' ~ profit_targeting.input_value('campaign', 'arm') ~ ') = ' ~ profit_targeting.sql_text(arm) %}
        {% do rules.append({
            'column': column,
            'when': 'not coalesce(' ~ share ~ ' < 1 and (' ~ share ~ ' > 0 or (' ~ share ~ ' = 0 and not ' ~ is_own ~ ')), false)',
            'problem': 'is missing or lies outside (0, 1)',
            'cure': "Give each row's probability of that arm. It may be 0 only where the row received another.",
        }) %}
    {% endfor %}

    {% set lacking = arms | reject('in', arm_columns) | list %}
    {% if arm_columns and lacking and not profit_targeting.input_column('campaign', 'propensity') %}
        {% do profit_targeting.fail(
            "targeting_campaign has propensity_<arm> columns, but not 'propensity_" ~ lacking[0]
            ~ "'. Add it, or add a column 'propensity' with the probability of the arm that the row received."
        ) %}
    {% endif %}
    {{ return(rules) }}
{% endmacro %}

{% macro check_campaign(arms, arm_columns) %}
    {% set input = profit_targeting.open_input('campaign') %}
    {% set rows = profit_targeting.campaign_rows() %}
    {% set converted = profit_targeting.campaign_converted() %}
    {% set limit = profit_targeting.input_limits().offers %}
    {% do profit_targeting.check_exclusions(input.columns) %}
    {% if arms | length > limit + 1 %}
        {% do profit_targeting.fail(
            "Column '" ~ input.roles.arm.name ~ "' of targeting_campaign has more than " ~ limit ~ " offers, the limit, such as '"
            ~ arms[:3] | join("', '") ~ "'. Group the offers, or name another column for arm in targeting_columns."
        ) %}
    {% endif %}

    {% set counts %}
        select
            count(*) as row_count,
            count(*) filter (where {{ converted }} = 1) as buyers,
            count({{ profit_targeting.input_value('campaign', 'value') }}) filter (where {{ converted }} = 0) as valued_others
        from {{ rows }}
    {% endset %}
    {% set row_count, buyers, valued_others = run_query(counts)[0] %}
    {% if not row_count %}
        {% do profit_targeting.fail(
            "targeting_campaign ('" ~ input.location.given ~ "') has no rows"
            ~ (' decided before ' ~ profit_targeting.run_date() ~ '. Set a later targeting_run_date.' if arms else '. Give it a past campaign to learn from.')
        ) %}
    {% endif %}

    {# Leaving the value out for everyone who did not buy is a convention. Leaving it out for some is a gap. #}
    {% set value_rules = profit_targeting.filled_rules('campaign', ['value']) %}
    {% for rule in value_rules if 'converted' in input.roles and not valued_others %}
        {% do rule.update({'when': rule.when ~ ' and ' ~ converted ~ ' = 1'}) %}
    {% endfor %}
    {% do profit_targeting.check_units(
        'campaign',
        rows,
        profit_targeting.filled_rules('campaign', ['arm', 'converted'])
        + value_rules
        + profit_targeting.readable_rules('campaign', ['converted', 'value', 'decided_at', 'propensity', 'redeemed', 'discount'])
        + profit_targeting.propensity_rules(arms, arm_columns)
        + [{
            'role': 'discount',
            'when': profit_targeting.input_value('campaign', 'discount') ~ ' < 0',
            'problem': 'is negative',
            'cure': 'Give the amount taken off as a positive number.',
        }],
    ) %}

    {% if not buyers %}
        {% set outcome = input.roles.get('converted') or input.roles.value %}
        {% do profit_targeting.fail(
            "targeting_campaign has no buyers: column '" ~ outcome.name ~ "' shows 0 conversions in " ~ row_count
            ~ ' rows. Name the right columns for converted and value in targeting_columns, or wait for the outcomes.'
        ) %}
    {% endif %}
{% endmacro %}
