{# The arm keys that a label in a var can mean. YAML reads No and Off as false. #}
{% macro label_keys(label) %}
    {% if label is sameas true %}
        {{ return(['true', 'yes', 'on']) }}
    {% elif label is sameas false %}
        {{ return(['false', 'no', 'off', '0']) }}
    {% endif %}
    {{ return([label | string | trim | lower]) }}
{% endmacro %}

{% macro control_keys() %}
    {% set label = profit_targeting.setting('control_arm') %}
    {{ return(['control', '0', 'false'] if label is none else profit_targeting.label_keys(label)) }}
{% endmacro %}

{% macro sql_text_list(texts) -%}
    ({% for text in texts %}{{ profit_targeting.sql_text(text) }}{{ ', ' if not loop.last }}{% else %}''{% endfor %})
{%- endmacro %}

{# The past decisions, from whichever path supplies them. #}
{% macro recorded_decisions() %}
    {{ return(ref(
        'profit_targeting',
        'stg_targeting__campaign' if profit_targeting.has_campaign_table() else 'int_targeting__event_decisions'
    )) }}
{% endmacro %}

{# Those of them that compare an offer with the control at the same time. #}
{% macro past_decisions() %}
    {{ return(ref('profit_targeting', 'int_targeting__comparable_decisions')) }}
{% endmacro %}

{% macro scores_own_units() %}
    {{ return(profit_targeting.has_campaign_table() and not profit_targeting.input_is_set('candidates')) }}
{% endmacro %}

{# With events and no past experiment, the vars are all that names the offers. #}
{% macro offers_define_arms() %}
    {{ return(
        profit_targeting.decides_from_events()
        and not profit_targeting.is_demo()
        and not profit_targeting.input_is_set('assignments')
    ) }}
{% endmacro %}
