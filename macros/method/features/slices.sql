{# A slice is a session's events within one slot of the clock. Slots are never longer than the idle
   time, so no session ends inside one, and they divide a quarter of an hour, so no local day does.
   Sessions and features are built from slices, which spares sorting the events. #}

{% macro session_settings() %}
    {{ return({
        'idle_seconds': profit_targeting.setting('idle_minutes') * 60,
        'slot_seconds': profit_targeting.slot_seconds(),
        'cap_seconds': profit_targeting.session_cap_days() * 86400,
        'decision_page_view': profit_targeting.setting('decision_page_view'),
        'measures': profit_targeting.slice_measures(),
        'links_visitors': profit_targeting.links_visitors(),
    }) }}
{% endmacro %}

{# No session is longer. Real ones do last a few days, in a tab that stays open. #}
{% macro session_cap_days() %}
    {{ return(7) }}
{% endmacro %}

{% macro slot_seconds() %}
    {{ return(([15, 5, 3, 1] | select('<=', profit_targeting.setting('idle_minutes')) | first) * 60) }}
{% endmacro %}

{% macro slot(timestamp) -%}
    cast(floor({{ profit_targeting.micros(timestamp) }} / {{ profit_targeting.slot_seconds() }}e6) as bigint)
{%- endmacro %}

{# Per measure: how events make it, and how slices combine. #}
{% macro slice_measures() %}
    {% set measures = {
        'first_at': ('min(event_at)', 'min'),
        'last_at': ('max(event_at)', 'max'),
        'events': ('count(*)', 'sum'),
        'page_views': ('count(case when is_page_view then 1 end)', 'sum'),
    } %}
    {% for name, type in {
        'item_views': 'view_item', 'clicks': 'click', 'searches': 'search',
        'cart_adds': 'add_to_cart', 'cart_removals': 'remove_from_cart', 'checkouts': 'begin_checkout',
        'purchases': 'purchase',
    }.items() %}
        {% do measures.update({name: ("count(case when event_type = '" ~ type ~ "' then 1 end)", 'sum')}) %}
    {% endfor %}
    {% for type in profit_targeting.page_types() %}
        {% do measures.update({type ~ '_views': ("count(case when viewed_page = '" ~ type ~ "' then 1 end)", 'sum')}) %}
    {% endfor %}
    {% do measures.update({
        'priced_items': ('count(item_price)', 'sum'),
        'item_price_sum': ('sum(item_price)', 'sum'),
        'max_item_price': ('max(item_price)', 'max'),
        'cart_value': ('sum(cart_change)', 'sum'),
        'last_cart_at': ("max(case when event_type = 'add_to_cart' then event_at end)", 'max'),
    }) %}
    {% for name, column in {'traffic_source': 'traffic_source', 'device': 'device', 'landing_page': 'viewed_page'}.items() %}
        {% do measures.update({name: (profit_targeting.earliest_in_slot(column, 'event_at'), 'earliest')}) %}
    {% endfor %}
    {{ return(measures) }}
{% endmacro %}

{# Loaded events, with the columns that the measures read. #}
{% macro typed_events(plan={}) %}
    {% set view_type = profit_targeting.page_view_type() %}
    {% set amount = profit_targeting.item_amount() %}
    select
        events.*,
        {{ profit_targeting.slot('events.event_at') }} as slot,
        types.event_type,
        types.event_type = '{{ view_type }}' as is_page_view,
        case when types.event_type = '{{ view_type }}' then {{ 'events.page_type' if view_type == 'page_view' else "'product'" }} end as viewed_page,
        case when types.event_type = 'view_item' then {{ profit_targeting.as_decimal(amount) }} end as item_price,
        case types.event_type
            when 'add_to_cart' then {{ profit_targeting.as_decimal(amount) }}
            when 'remove_from_cart' then -abs({{ profit_targeting.as_decimal(amount) }})
        end as cart_change
    from (
        select * from {{ ref('profit_targeting', 'int_targeting__events') }}
        where {{ profit_targeting.from_first_day(plan) }}
    ) as events
    left join ({{ profit_targeting.event_type_mapping() }}) as types on events.event_name = types.event_name
{% endmacro %}

{% macro measures_of_events() -%}
    {%- for name, (of_events, _) in profit_targeting.slice_measures().items() %}
        {{ of_events }} as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{% macro measures_of_slices() -%}
    {%- for name, (_, combine) in profit_targeting.slice_measures().items() %}
        {{ profit_targeting.earliest(name, 'first_at') if combine == 'earliest' else combine ~ '(' ~ name ~ ')' }} as {{ name }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{% macro session_id(customer_id, source_session_id, started_at) -%}
    concat_ws(':', {{ customer_id }}, cast({{ profit_targeting.micros(started_at) }} as string), nullif({{ source_session_id }}, ''))
{%- endmacro %}

{# `rows` with a further column, channel. A source such as `google / cpc` is looked up whole, then
   by its last part, then by its first. #}
{% macro with_channel(rows) %}
    {% set medium = "regexp_replace(visits.traffic_source, '^.* / ', '')" %}
    {% set mapping = profit_targeting.channel_mapping() %}
    select
        visits.*,
        sources.channel
    from {{ rows }} as visits
    left join (
        select
            visits.traffic_source,
            coalesce(by_whole.channel, by_medium.channel, by_source.channel, {{ medium }}) as channel
        from (select distinct traffic_source from {{ rows }}) as visits
        left join ({{ mapping }}) as by_whole on visits.traffic_source = by_whole.traffic_source
        left join ({{ mapping }}) as by_medium on {{ medium }} = by_medium.traffic_source
        left join ({{ mapping }}) as by_source on regexp_replace(visits.traffic_source, ' / .*$', '') = by_source.traffic_source
    ) as sources on visits.traffic_source = sources.traffic_source
{% endmacro %}
