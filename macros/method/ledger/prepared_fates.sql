{% macro campaign_fates() %}
    {% set customer = profit_targeting.written_customer('campaign') %}
    {% set later_rows %}(
        select {{ customer }} as customer_id, {{ profit_targeting.input_text('campaign', 'decided_at') }} as written_time
        from {{ profit_targeting.input_relation('campaign') }}
        where {{ profit_targeting.is_after_cut_off() }}
    ){% endset %}
    {% set staged_rows %}(
        select staged.unit_id, staged.customer_id, learned.unit_id is not null as is_learned_from
        from {{ ref('profit_targeting', 'stg_targeting__campaign') }} as staged
        left join {{ ref('profit_targeting', 'int_targeting__comparable_decisions') }} as learned on staged.unit_id = learned.unit_id
    ){% endset %}

    {{ profit_targeting.rows_read('campaign') }}
    union all
    {{ profit_targeting.row_fates('campaign', later_rows, [
        ('true', 'set_aside', 'Dated on or after the run date'),
    ], example='written_time') }}
    union all
    {{ profit_targeting.row_fates('campaign', staged_rows, [
        ('not is_learned_from', 'set_aside', 'Its send allows no fair comparison'),
        ('customer_id is null and ' ~ (not profit_targeting.has_row_number_ids('campaign')) | lower,
            'used', 'Learned from, though its id is a placeholder'),
        ('true', 'used', 'Learned from'),
    ], example='unit_id') }}
{% endmacro %}

{% macro candidate_fates() %}
    {{ profit_targeting.rows_read('candidates') }}
    union all
    {{ profit_targeting.placeholder_fates('candidates') }}
    union all
    {{ profit_targeting.row_fates('candidates', ref('profit_targeting', 'int_targeting__candidate_ids'), [
        (profit_targeting.nearly_matches('candidates'), 'used', 'Decided on, though its id only nearly matches one in another input'),
        ('true', 'used', 'Decided on'),
    ], example='unit_id') }}
{% endmacro %}

{# The rows of an input that name nobody. #}
{% macro placeholder_fates(name) %}
    {% set id = 'customer_id' if profit_targeting.input_column(name, 'customer_id') else 'unit_id' %}
    {% set rows %}(
        select cast(null as string) as customer_id, {{ profit_targeting.input_text(name, id) }} as written_id
        from {{ profit_targeting.input_relation(name) }}
        where {{ profit_targeting.written_customer(name) }} is null and {{ (not profit_targeting.has_row_number_ids(name)) | lower }}
    ){% endset %}
    {{ profit_targeting.row_fates(name, rows, [('true', 'set_aside', 'Its id is a placeholder')], example='written_id') }}
{% endmacro %}
