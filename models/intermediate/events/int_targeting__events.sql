{{ config(enabled=profit_targeting.has_events()) }}
{{ profit_targeting.daily_table_config('events_plan') }}

-- Too many rejected events stop the build before any is loaded.
-- depends_on: {{ ref('profit_targeting', 'targeting__rejected_events') }}

{% set plan = profit_targeting.events_plan() %}
{{ profit_targeting.check_reload(plan) }}
{% set source = ref('profit_targeting', 'stg_targeting__events') %}
{% set content = [
    'event_at', 'event_name', 'source_session_id', 'value', 'order_id', 'page_type', 'page_url',
    'traffic_source', 'device',
] %}
{% set columns = (['customer_id', 'event_id'] + content) | join(', ') %}

with arrived as {{ profit_targeting.inlined() }} (
    select
        {{ columns }},
        {{ profit_targeting.row_hash([
            'customer_id', 'coalesce(event_id, event_name)', 'case when event_id is null then event_at end',
        ]) }} as rough_key
    from {{ source }}
    where
        rejection is null
        and event_at >= {{ profit_targeting.sql_timestamp(plan.first_day or '1970-01-01') }}
        and event_at < {{ profit_targeting.sql_timestamp(plan.until) }}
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
        row_number() over (
            partition by
                customer_id,
                event_id
                {%- for column in content %},
                    case when event_id is null then {{ column }} end
                {%- endfor %}
            order by {{ content | join(' nulls last, ') }} nulls last
        ) as copy_number
    from arrived
    where rough_key in (select shared_keys.rough_key from shared_keys)
),

distinct_events as (
    select {{ columns }} from arrived
    where not exists (select 1 from shared_keys where shared_keys.rough_key = arrived.rough_key)
    union all
    select {{ columns }} from suspects
    where copy_number = 1
),

new_events as (
    select * from distinct_events
    {% if plan.first_day %}
        where
            not exists (
                select 1 from {{ this }} as stored
                where
                    stored.event_id is not null
                    and stored.event_id = distinct_events.event_id
                    and stored.customer_id = distinct_events.customer_id
            )
            and not exists (
                select 1 from {{ this }} as stored
                where
                    stored.{{ profit_targeting.from_first_day(plan) }}
                    {%- for column in ['customer_id', 'event_id'] + content %}
                        and stored.{{ column }} is not distinct from distinct_events.{{ column }}
                    {%- endfor %}
            )
    {% endif %}
),

source_days as (
    {{ profit_targeting.source_days(source, plan.first_day) }}
)

select
    new_events.*,
    source_days.source_rows,
    {{ profit_targeting.load_columns(plan) }},
    source_days.event_date
from new_events
inner join source_days on cast(new_events.event_at as date) = source_days.event_date
