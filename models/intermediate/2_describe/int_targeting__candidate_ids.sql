{{ config(enabled=profit_targeting.is_active()) }}

{% set waits = profit_targeting.has_campaign_table()
    and profit_targeting.setting('candidates_wait') %}
{{ profit_targeting.check_has_ids('targeting_candidates_wait', 'could wait') if waits }}
{% set customer = profit_targeting.known_customer('customer_id') %}

with candidates as (
    select * from {{ ref('profit_targeting', 'int_targeting__candidates') }}
),

open_windows as (
    select distinct {{ customer }} as waiting_id
    from ({{ profit_targeting.logged_windows() }}) as logged
    {{ profit_targeting.join_customer('customer_id', profit_targeting.cut_off()) }}
    where {{ waits | lower }} and logged.window_end > {{ profit_targeting.cut_off() }}
)

select
    candidates.unit_id,
    candidates.customer_id,
    candidates.margin_rate,
    candidates.known_value,
    candidates.is_waiting or open_windows.waiting_id is not null as is_waiting
from candidates
{{ profit_targeting.join_customer('customer_id', profit_targeting.cut_off()) }}
left join open_windows on {{ customer }} = open_windows.waiting_id
