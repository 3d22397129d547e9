{% macro learner_names() %}
    {{ return(['auto', 'hurdle_single', 'hurdle_two', 'single', 'two', 'dr', 'bcf', 'constant']) }}
{% endmacro %}

{# Which model is fitted, and when. #}
{% macro learning_vars() %}
    {% set learners = profit_targeting.learner_names() %}
    {{ return({
        'targeting_learner': {'kind': 'choice', 'default': 'auto', 'choices': learners},
        'targeting_compare_learners': {'kind': 'list', 'default': [], 'choices': learners + ['all']},
        'targeting_min_buyers': {'kind': 'integer', 'default': 10, 'min': 5},
        'targeting_min_rows': {'kind': 'integer', 'default': 50, 'min': 10},
        'targeting_cold_start_buyers': {'kind': 'integer', 'default': 100, 'min': 5},
    }) }}
{% endmacro %}
