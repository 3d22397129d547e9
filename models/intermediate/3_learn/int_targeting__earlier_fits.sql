{{ config(enabled=profit_targeting.is_active()) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

{% set registry = profit_targeting.stored_relation('targeting__model_registry') %}
{% set last_fit = profit_targeting.stored_relation('int_targeting__fit') %}
{% set texts = [
    'model_version', 'learner', 'status', 'fault', 'features', 'arms',
    'source_key', 'setup_key', 'data_fingerprint'
] %}

select
    {% for column in texts %}
        cast(null as string) as {{ column }},
    {% endfor %}
    cast(null as date) as run_date,
    cast(null as bigint) as fit_number,
    cast(null as string) as fold_models,
    false as is_registered
where false

{% if registry %}
    union all

    select
        {{ texts | join(', ') }},
        run_date,
        fit_number,
        null as fold_models,
        true as is_registered
    from {{ registry }}
{% endif %}

{% if last_fit %}
    union all

    -- Compared learners are not registered. They pass from one build to the next here.
    select
        {{ texts | join(', ') }},
        null as run_date,
        null as fit_number,
        fold_models,
        false as is_registered
    from {{ last_fit }}
    where role = 'compared'
{% endif %}
