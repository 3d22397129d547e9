{{ config(enabled=profit_targeting.is_active(), materialized='view') }}

{% set campaign = ref('profit_targeting', 'int_targeting__campaign') %}
{% set content = ['customer_id', 'arm', 'converted']
    + profit_targeting.columns_starting(campaign, ['feature__']) %}
{% set has_row_numbers = profit_targeting.has_campaign_table()
    and not profit_targeting.input_column('campaign', 'unit_id') %}

{% if has_row_numbers %}
    -- A row number follows the file's order, so a row is known by what it holds instead.
    with hashed as (
        select
            unit_id,
            value,
            propensity,
            redeemed,
            known_value,
            decided_at,
            {{ profit_targeting.row_hash(content) }} as content_hash
        from {{ campaign }}
    ),

    numbered as (
        select
            unit_id,
            content_hash,
            row_number() over (
                partition by content_hash
                order by value, propensity, redeemed, known_value, decided_at, unit_id
            ) as occurrence
        from hashed
    )

    select
        campaign.*,
        numbered.occurrence,
        concat(numbered.content_hash, ':', numbered.occurrence) as row_key
    from {{ campaign }} as campaign
    inner join numbered on campaign.unit_id = numbered.unit_id
{% else %}
    select
        *,
        1 as occurrence,
        unit_id as row_key
    from {{ campaign }}
{% endif %}
