{# A session's window has no length that could be raised. #}
{% macro sees_later_weeks() %}
    {{ return(profit_targeting.is_active() and profit_targeting.has_orders() and not profit_targeting.decides_sessions()) }}
{% endmacro %}

{# Every offer that went out, also those that training leaves out. One to a customer reaches their devices. #}
{% macro sent_offers() %}
    {% set day = profit_targeting.day_number(profit_targeting.local_time('decided_at')) %}
    with sent as (
        {% if profit_targeting.decides_from_events() %}
        select customer_id, decided_at, arm from {{ ref('profit_targeting', 'int_targeting__decision_windows') }}
        where status != 'superseded'
        {% else %}
        select customer_id, decided_at, arm from {{ ref('profit_targeting', 'stg_targeting__campaign') }}
        union all
        select customer_id, decided_at, assigned_arm as arm from {{ ref('profit_targeting', 'int_targeting__logged_decisions') }} as logged
        where is_contact
        {% endif %}
    )

    select distinct customer_id, {{ day }} as day, lower(arm) as arm_key
    from (
        select * from sent
        {% if profit_targeting.links_visitors() %}
        union all
        select owners.owned_id as customer_id, sent.decided_at, sent.arm
        from sent
        inner join ({{ profit_targeting.owned_devices() }}) as owners
            on sent.customer_id = owners.owner_id and sent.decided_at > owners.owned_from
        {% endif %}
    ) as reached
    where lower(arm) not in {{ profit_targeting.sql_text_list(profit_targeting.control_keys()) }}
{% endmacro %}

{# A condition on a row of `campaign`: no propensity__<arm> column rules out the arm with this key. #}
{% macro had_chance_of(arm_key, campaign) -%}
    {%- set columns = adapter.get_columns_in_relation(campaign) if execute else [] -%}
    (true
    {%- for column in columns if column.name.startswith('propensity__') %}
        and not coalesce(
            {{ arm_key }} = {{ profit_targeting.sql_text(column.name.removeprefix('propensity__') | lower) }}
            and {{ profit_targeting.sql_identifier(column.name) }} = 0,
            false
        )
    {%- endfor %})
{%- endmacro %}
