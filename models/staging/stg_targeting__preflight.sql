{{ config(enabled=profit_targeting.is_active(), materialized='view', tags=['targeting_what_if']) }}

{# dbt keeps no record of a hook that stops a run, so `dbt retry` would repeat an older one. #}
{% set refusal = profit_targeting.preflight_refusal() if profit_targeting.runs_models() %}
{% do profit_targeting.fail(refusal) if refusal %}

select true as has_passed
