{{ config(enabled=profit_targeting.is_active()) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

select
    {{ profit_targeting.sql_text(profit_targeting.package_version()) }} as package_version,
    {{ profit_targeting.sql_text(profit_targeting.file_settings()) }} as settings
