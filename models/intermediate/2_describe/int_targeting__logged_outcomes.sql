{{ config(enabled=profit_targeting.is_active()) }}

-- depends_on: {{ ref('profit_targeting', 'stg_targeting__preflight') }}

{% set keys = ['run_date', 'unit_id'] %}
{% set reads_assignments = profit_targeting.decides_from_events() %}

{# A list of sessions is over before it is made, and so is never sent. #}
{% if profit_targeting.has_orders() and not profit_targeting.decides_sessions() %}
    with logged as (
        select
            *,
            '' as source_session_id,
            decided_at as known_at
        from ({{ profit_targeting.logged_windows() }}) as all_logged
        where is_randomised and not is_superseded and customer_id is not null
    ),

    overlapping_days as (
        {{ profit_targeting.overlapping_days(
            ref('profit_targeting', 'int_targeting__logged_decisions')
        ) }}
    ),

    closed as (
        select logged.*
        from logged
        cross join {{ ref('profit_targeting', 'int_targeting__data_span') }} as data_span
        where
            logged.window_end <= data_span.observed_until
            and not {{ profit_targeting.touches_missing_days(
                'logged.known_at', 'logged.window_end'
            ) }}
            and logged.run_date not in (select overlapping_days.run_date from overlapping_days)
    ),

    {% if reads_assignments %}
        assignments as (
            {{ profit_targeting.numbered_assignments() }}
        ),
    {% endif %}

    outcomes as (
        {{ profit_targeting.window_outcomes('closed', keys) }}
    ),

    contacts_orders as (
        select
            closed.*,
            {{ profit_targeting.parse_tiers('closed.tiers') }} as tier_list,
            bought.order_id,
            bought.days_in,
            bought.placed_value,
            bought.value,
            bought.discount
        from ({{ profit_targeting.window_orders('closed', keys) }}) as bought
        inner join closed on bought.run_date = closed.run_date and bought.unit_id = closed.unit_id
        where bought.is_order and closed.is_contact
    ),

    under_terms as (
        select
            run_date,
            unit_id,
            sum(basket) as basket,
            sum(redemption_rate * terms_discount) as due_discount
        from ({{ profit_targeting.orders_under_terms(
            'contacts_orders', keys, profit_targeting.setting('value_is_net')
        ) }}) as discounted
        group by run_date, unit_id
    )

    select
        closed.run_date,
        closed.unit_id,
        closed.customer_id,
        coalesce({{ 'assignments.arm' if reads_assignments else 'null' }}, closed.assigned_arm)
            as sent_arm,
        {{ profit_targeting.value_before_discount(
            'outcomes.value', 'outcomes.discount', 'under_terms.basket - outcomes.value'
        ) }} as full_value,
        coalesce(outcomes.excess / nullif(outcomes.value, 0), 0) as excess_share,
        case
            when measured.is_booked_elsewhere
                then coalesce(outcomes.discount, 0) + coalesce(under_terms.due_discount, 0)
            else coalesce(outcomes.discount, under_terms.due_discount, 0)
        end as discount,
        {{ profit_targeting.pending_refund_share('closed.decided_at') }} > 0 as is_provisional
    from closed
    inner join outcomes on closed.run_date = outcomes.run_date and closed.unit_id = outcomes.unit_id
    left join under_terms
        on closed.run_date = under_terms.run_date and closed.unit_id = under_terms.unit_id
    left join {{ ref('profit_targeting', 'int_targeting__measured_discounts') }} as measured
        on closed.assigned_arm = measured.arm
    cross join {{ ref('profit_targeting', 'int_targeting__refund_delay') }}
    {% if reads_assignments %}
        left join assignments
            on
                closed.customer_id = assignments.customer_id
                and closed.run_date = assignments.assigned_on
                and assignments.number_in_day = 1
    {% endif %}
{% else %}
    select
        cast(null as date) as run_date,
        cast(null as string) as unit_id,
        cast(null as string) as customer_id,
        cast(null as string) as sent_arm,
        cast(null as double) as full_value,
        cast(null as double) as excess_share,
        cast(null as double) as discount,
        cast(null as boolean) as is_provisional
    where false
{% endif %}
