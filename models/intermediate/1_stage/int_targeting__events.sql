{{ config(enabled=profit_targeting.has_events()) }}
{{ profit_targeting.reload_days_config() }}

-- Too many rejected events stop the build before any is loaded.
-- depends_on: {{ ref('profit_targeting', 'targeting__rejected_events') }}

{% set plan = profit_targeting.events_plan() %}
{{ profit_targeting.mark_outdated_rows(plan) }}
{{ profit_targeting.check_reload(plan) }}
{% set source = ref('profit_targeting', 'stg_targeting__events') %}
{% set lookback_day = profit_targeting.lookback_day(plan.until) %}
{% set content = profit_targeting.event_content() %}
{% set columns = (['customer_id', 'event_id'] + content) | join(', ') %}
{% set is_ga4 = profit_targeting.reads_ga4() %}
{% set device = 'coalesce(anonymous_id, customer_id)' %}
{% set instant = 'partition by ' ~ device ~ ', event_at, event_name' %}

with arrived as {{ profit_targeting.inlined() }} (
    select
        {{ columns }},
        {{ profit_targeting.row_hash([
            device if is_ga4 else 'customer_id',
            'coalesce(event_id, event_name)',
            'case when event_id is null then event_at end',
        ]) }} as rough_key
    from {{ source }}
    where
        customer_id is not null
        and {{ profit_targeting.happened_between(plan.first_day, plan.until) }}
),

-- Only the few events that share a hash are sorted and compared.
shared_keys as (
    select rough_key from arrived
    group by rough_key
    having count(*) > 1
),

suspects as (
    select
        {{ columns }},
        -- GA4's daily row wins over the intraday one, even where they disagree.
        {% if is_ga4 %}
            completeness < case
                when batch_position is null then max(completeness) over ({{ instant }})
                else max(completeness) over ({{ instant }}, batch_position)
            end
        {% else %}
            false
        {% endif %}
            as is_outdone,
        row_number() over (
            partition by
                {% for column in profit_targeting.event_identity() %}
                    case when event_id is null then {{ column }} end,
                {% endfor %}
                customer_id,
                event_id
            order by completeness desc, {{ content | join(' nulls last, ') }} nulls last
        ) as copy_number
    from arrived
    where rough_key in (select shared_keys.rough_key from shared_keys)
),

distinct_events as (
    select {{ columns }} from arrived
    where
        not exists (
            select 1 from shared_keys
            where shared_keys.rough_key = arrived.rough_key
        )
    union all
    select {{ columns }} from suspects
    where copy_number = 1 and not is_outdone
),

{% if plan.first_day %}
    kept_events as {{ profit_targeting.inlined() }} (
        select * from {{ this }}
        where not {{ profit_targeting.on_days(plan.dropped_days) }}
    ),

    partial_days as {{ profit_targeting.inlined() }} (
        select * from {{ this }}
        where {{ profit_targeting.on_days(plan.partial_days) }}
    ),
{% endif %}

new_events as (
    select offered.* from distinct_events as offered
    {% if plan.first_day and is_ga4 %}
        -- The load deletes the stored copies that are not more complete.
        where not {{ profit_targeting.has_other_reading(
            'partial_days as stored', condition='stored.completeness > offered.completeness'
        ) }}
    {% elif plan.first_day %}
        where
            -- A stored copy that is later than this event is a retry, and the load deletes it.
            not exists (
                select 1 from kept_events as stored
                where
                    stored.event_id is not null
                    and stored.event_id = offered.event_id
                    and stored.customer_id = offered.customer_id
                    and stored.event_at <= offered.event_at
            )
            and not exists (
                select 1 from partial_days as stored
                where
                    stored.customer_id = offered.customer_id
                    {%- for column in ['event_id'] + content %}
                        and stored.{{ column }} is not distinct from offered.{{ column }}
                    {%- endfor %}
            )
            and not {{ profit_targeting.has_other_reading(
                'partial_days as stored', condition=profit_targeting.was_read_otherwise()
            ) }}
    {% endif %}
),

source_days as (
    {{ profit_targeting.source_days(source, plan.first_day, plan.until) }}
),

source_hashes as (
    {{ profit_targeting.source_hashes(
        source, [lookback_day, plan.first_day or lookback_day] | max, plan.until
    ) }}
)

select
    new_events.*,
    source_days.source_rows,
    source_hashes.source_hash,
    cast({{ profit_targeting.stored_events_format() }} as int) as format_version,
    cast({{ profit_targeting.events_reading() }} as bigint) as reading,
    {{ profit_targeting.load_columns(plan) }},
    source_days.event_date
from new_events
inner join source_days on cast(new_events.event_at as date) = source_days.event_date
left join source_hashes on source_days.event_date = source_hashes.event_date
