{{ config(enabled=profit_targeting.is_active(), tags=['targeting_what_if']) }}

{% set log = profit_targeting.stored_relation('targeting__decision_log') %}
{% set shown = profit_targeting.shown_number %}
{% set factor = profit_targeting.sql_number(profit_targeting.setting('max_list_change')) %}

with settings as (
    select * from {{ ref('profit_targeting', 'int_targeting__settings') }}
),

exploration as (
    select * from {{ ref('profit_targeting', 'int_targeting__exploration') }}
),

offers as (
    select * from {{ ref('profit_targeting', 'int_targeting__offers') }}
    where is_enabled
),

tested_offers as (
    {{ profit_targeting.select_offers(profit_targeting.tested_terms_by_arm()) }}
),

contacts_by_offer as (
    select
        arm,
        count(*) as contacts,
        sum(expected_cost) as expected_cost,
        sum(expected_profit) as expected_profit
    from {{ ref('profit_targeting', 'int_targeting__draws') }}
    where arm is not null
    group by arm
),

list as (
    select
        coalesce(sum(contacts), 0) as contacts,
        coalesce(sum(expected_cost), 0) as expected_cost
    from contacts_by_offer
),

units as (
    select
        count(*) as units,
        count(*) filter (where is_waiting) as waiting,
        count(*) filter (where margin_rate is null) as without_margin
    from {{ ref('profit_targeting', 'int_targeting__units') }}
),

bad_scores as (
    select count(*) as scores
    from {{ ref('profit_targeting', 'targeting__scores') }}
    where not coalesce(
        p0 between 0 and 1 and p1 between 0 and 1
        and v0 between 0 and 1e15 and v1 between 0 and 1e15 and abs(tau) < 1e15,
        false
    )
),

unrecovered as (
    select
        {{ profit_targeting.joined(
            "offers.arm || ' (' || " ~ shown('expected_profit')
            ~ " || ' against ' || " ~ shown('fixed_cost') ~ " || ')'", ', '
        ) }} as offers
    from offers
    inner join contacts_by_offer on offers.arm = contacts_by_offer.arm
    where offers.fixed_cost > 0 and contacts_by_offer.expected_profit < offers.fixed_cost
),

priced_discounts as (
    select
        arm,
        discount_text,
        '' as place
    from offers
    {% for name, overrides in profit_targeting.scenarios().items() %}
        union all
        select
            arm,
            discount_text,
            {{ profit_targeting.sql_text(' in the scenario ' ~ name) }} as place
        from (
            {{ profit_targeting.select_offers(profit_targeting.terms_by_arm(overrides)) }}
        ) as scenario_{{ loop.index }}
        where is_enabled
    {% endfor %}
),

free_by_default as (
    select {{ profit_targeting.joined('arm', ', ') }} as offers
    from offers
    where
        {{ (profit_targeting.setting('offers') | length > 0) | lower }}
        and lower(arm) not in {{ profit_targeting.sql_text_list(profit_targeting.terms_by_arm()) }}
        and contact_cost + discount_amount + discount_rate = 0
),

untested as (
    select
        {{ profit_targeting.joined(
            "priced.arm || priced.place || ' is priced as ' || priced.discount_text"
            ~ " || ' but was tested as ' || tested_offers.discount_text", '; '
        ) }} as offers
    from priced_discounts as priced
    inner join tested_offers on priced.arm = tested_offers.arm
    where priced.discount_text <> tested_offers.discount_text
),

recent_lists as (
    {% if log %}
        select count(*) filter (where log.is_contact) as contacts
        from {{ log }} as log
        cross join settings
        where log.is_current and log.run_date < settings.run_date
        group by log.run_date
        order by log.run_date desc
        limit {{ profit_targeting.setting('attribution_days') }}
    {% else %}
        select 0 as contacts
        where false
    {% endif %}
),

logged_days as (
    {% if log %}
        select
            count(*) filter (where log.run_date = settings.run_date) as same_day,
            count(*) filter (where log.run_date > settings.run_date) as later
        from {{ log }} as log
        cross join settings
        where log.run_date >= settings.run_date and not settings.is_what_if
    {% else %}
        select
            0 as same_day,
            0 as later
    {% endif %}
),

usual as (
    select
        min(contacts) as fewest,
        max(contacts) as most
    from recent_lists
),

-- A list that is short only because customers are waiting has not fallen.
size_change as (
    select
        list.contacts,
        usual.fewest,
        usual.most,
        list.contacts > {{ factor }} * usual.most + 20
        or (list.contacts + 20e0) * {{ factor }} * greatest(units.units, 1)
        < usual.fewest * greatest(units.units - units.waiting, 1) as has_jumped
    from list
    cross join units
    cross join usual
)

select
    {{ profit_targeting.health_check('invalid_scores', 'scores > 0',
        "scores || ' scores are missing or impossible: see targeting__scores."
        ~ " Look for extreme feature values, or pin an earlier model version.'", 'error') }}
from bad_scores
union all
select
    {{ profit_targeting.health_check('missing_margin',
        'settings.margin_rate is null and without_margin > 0',
        "without_margin || ' candidates have no margin rate."
        ~ " Fill the column, or set targeting_margin_rate for them.'", 'error') }}
from units
cross join settings
union all
select
    {{ profit_targeting.health_check('caps_exceeded',
        'expected_cost > budget + 1e-3 or contacts > max_contacts',
        "'The list has ' || contacts || ' contacts that cost ' || " ~ shown('expected_cost')
        ~ " || ', which is over a cap. Rebuild it whole, with one set of vars.'", 'error') }}
from list
cross join settings
union all
select
    {{ profit_targeting.health_check('exploration_room',
        'explore_rate < wanted_rate and eligible_units > 0 and (explore_rate = 0 or not is_cold_start)',
        "'The caps leave room to explore only ' || " ~ shown('100 * explore_rate')
        ~ " || '% of customers, not ' || " ~ shown('100 * wanted_rate')
        ~ " || '%, so less is learned. Raise the caps or targeting_max_explore_share,"
        ~ " or lower targeting_explore_rate.'") }}
from exploration
union all
select
    {{ profit_targeting.health_check('fixed_cost', 'offers is not null',
        "'Expected profit does not earn back the fixed cost of ' || offers"
        ~ " || '. Withdraw such an offer with enabled: false.'") }}
from unrecovered
union all
select
    {{ profit_targeting.health_check('untested_discount', 'offers is not null',
        "offers || '. The response was learned for the tested discount,"
        ~ " and only the cost follows the new one."
        ~ " Test the new discount before you rely on this profit.'") }}
from untested
union all
select
    {{ profit_targeting.health_check('unpriced_offer', 'offers is not null',
        "'targeting_offers does not name ' || offers || ', which is therefore priced as free.'"
        ~ " || ' Give its terms there, or withdraw it with enabled: false.'") }}
from free_by_default
union all
select
    {{ profit_targeting.health_check('past_day_rerun', 'same_day > 0 and later > 0',
        "'This day is already logged, and so is a later one. If the list now differs, it counts as"
        ~ " what was sent. To replay a day without that, build in a copy of the warehouse.'") }}
from logged_days
union all
select
    {{ profit_targeting.health_check('list_size', 'has_jumped',
        "'The list has ' || contacts || ' contacts, and recent ones had ' || fewest || ' to ' || most"
        ~ " || '. Check the inputs and any changed vars before you send it.'") }}
from size_change
