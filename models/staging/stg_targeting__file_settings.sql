{{ config(enabled=profit_targeting.is_active()) }}

{% set mistakes = profit_targeting.mapping_mistakes() %}
{% if mistakes and profit_targeting.is_building() %}
    {% do profit_targeting.fail(mistakes | join('\n')) %}
{% endif %}

select
    {{ profit_targeting.sql_text(profit_targeting.package_version()) }} as package_version,
    {{ profit_targeting.sql_text(profit_targeting.file_settings()) }} as settings
