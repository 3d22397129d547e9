{{ config(enabled=profit_targeting.is_active()) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

select
    {{ profit_targeting.sql_date(profit_targeting.run_date()) }} as run_date,
    {% for name in [
        'margin_rate', 'min_roas', 'budget', 'max_contacts', 'holdout_rate', 'explore_rate', 'max_explore_share'
    ] %}
        {{ profit_targeting.sql_number(profit_targeting.setting(name)) }} as {{ name }},
    {% endfor %}
    {{ profit_targeting.sql_text(profit_targeting.setting('salt')) }} as salt,
    {{ profit_targeting.sql_text(profit_targeting.offer_terms_text()) }} as offer_terms,
    '{{ profit_targeting.vars_fingerprint() }}' as vars_fingerprint,
    {{ (not profit_targeting.is_selected('targeting__decision_log')) | lower }} as is_what_if
