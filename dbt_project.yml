name: profit_targeting
version: 0.1.0
config-version: 2
require-dbt-version: [">=1.11.0", "<2.0.0"]
profile: profit_targeting

model-paths: [models, python_models]
macro-paths: [macros]
seed-paths: [seeds]
test-paths: [tests/data]
clean-targets: [target, dbt_packages]

# Vars are declared in macros/plumbing/settings/catalogue. A var() in this file would ignore a consumer's.

on-run-start:
  - "{{ profit_targeting.preflight() }}"

models:
  profit_targeting:
    +materialized: table
    +file_format: parquet
    intermediate:
      4_price:
        +tags: [targeting_what_if]
    marts:
      +contract:
        enforced: true

seeds:
  profit_targeting:
    +file_format: parquet
