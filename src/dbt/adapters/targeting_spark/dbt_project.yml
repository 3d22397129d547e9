name: dbt_targeting_spark
config-version: 2
macro-paths: [macros]
