{% macro learner_names() %}
    {{ return(['auto', 'hurdle_single', 'hurdle_two', 'single', 'two', 'dr', 'bcf', 'constant']) }}
{% endmacro %}

{# Which model is fitted, and when. #}
{% macro learning_vars() %}
    {% set learners = profit_targeting.learner_names() %}
    {{ return({
        'targeting_learner': {'kind': 'choice', 'default': 'auto', 'choices': learners},
        'targeting_compare_learners': {'kind': 'list', 'default': [], 'choices': learners + ['all']},
        'targeting_base_estimator': {'kind': 'choice', 'default': 'trees', 'choices': ['trees', 'linear']},
        'targeting_lightgbm_params': {'kind': 'mapping', 'default': {}},
        'targeting_tune': {'kind': 'boolean', 'default': false},
        'targeting_tuning_grid': {'kind': 'mapping', 'default': {}},
        'targeting_tuning_folds': {'kind': 'integer', 'default': 10, 'min': 2, 'max': 20},
        'targeting_estimate_propensities': {'kind': 'boolean', 'default': false},

        'targeting_min_buyers': {'kind': 'integer', 'default': 10, 'min': 5},
        'targeting_min_rows': {'kind': 'integer', 'default': 50, 'min': 10},
        'targeting_cold_start_buyers': {'kind': 'integer', 'default': 100, 'min': 5},
        'targeting_max_training_rows': {'kind': 'integer', 'min': 1000},

        'targeting_max_order_value': {'kind': 'limit', 'above': 0},

        'targeting_refit_after_days': {'kind': 'integer', 'default': 7, 'min': 0},
        'targeting_force_refit': {'kind': 'boolean', 'default': false},
        'targeting_model_version': {'kind': 'text'},
    }) }}
{% endmacro %}
