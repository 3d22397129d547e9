{{ config(enabled=profit_targeting.is_active()) }}

{% set reads = profit_targeting.reads_input %}

with near_misses as (
    {{ profit_targeting.near_misses() }}
),

fates as (
    select
        input_name,
        'note' as fate,
        note as reason,
        cast(null as bigint) as row_count,
        cast(null as double) as amount,
        cast(null as string) as example,
        cast(null as string) as customer_id
    from {{ ref('profit_targeting', 'stg_targeting__files') }}
    where note is not null
    {% for name, input_fates in {
        'campaign': profit_targeting.campaign_fates,
        'candidates': profit_targeting.candidate_fates,
        'assignments': profit_targeting.assignment_fates,
        'user_features': profit_targeting.user_feature_fates,
    }.items() if reads(name) %}
        union all
        {{ input_fates() }}
    {% endfor %}
    {% for name in ['truth', 'event_types', 'channels'] if reads(name) %}
        union all
        {{ profit_targeting.rows_read(name) }}
        union all
        {{ profit_targeting.counted_fate(name, 'used', 'Looked up', profit_targeting.input_relation(name)) }}
    {% endfor %}
),

totals as (
    {{ profit_targeting.summed_fates('fates') }}
)

select * from totals
