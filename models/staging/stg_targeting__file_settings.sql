{{ config(enabled=profit_targeting.is_active()) }}

select
    {{ profit_targeting.sql_text(profit_targeting.package_version()) }} as package_version,
    {{ profit_targeting.sql_text(profit_targeting.file_settings()) }} as settings
