{# What is left of each customer_id of `rows` once everything is taken off that a person, a
   spreadsheet or a CSV writer may have changed. An id that can be read in two ways has two keys. #}
{% macro forgiving_keys(rows, are_opt_outs=false) %}
    {% set matches, without = profit_targeting.text_matches, profit_targeting.replace_all %}
    {% set letter = '\\p{L}\\p{N}' %}
    {% set address = '[' ~ letter ~ '][^ <>,;:"()\\[\\]|/\\\\?&=@]*@[' ~ letter ~ '._-]*[' ~ letter ~ ']' %}
    {% set zero_decimals = "^[0-9][0-9,' ]*[.]0+$|^[0-9][0-9.' ]*,0+$" %}

    with ids as (
        select
            customer_id,
            -- Most ids are their own key, and skip the rest. `$` would allow a line break after it.
            {{ matches('customer_id', '^([a-z1-9][a-z0-9]*|[a-z0-9][a-z0-9._+-]*@[a-z0-9.-]*[a-z0-9])\\z') }} as is_plain
        from (select distinct customer_id from {{ rows }} where customer_id is not null) as distinct_ids
    ),

    visible as (
        select
            customer_id,
            {{ without(
                without("replace(lower(customer_id), '%40', '@')", '[\\p{Cf}\\x{034F}\\x{3164}\\x{FE00}-\\x{FE0F}]'),
                '([\\p{Cc}\\p{Z}]|_x00[01][0-9a-f]_|\\\\[rnt]\\b)+', ' '
            ) }} as spelling
        from ids
        where not is_plain
    ),

    with_addresses as (
        select
            customer_id,
            spelling,
            concat(spelling, ' ', {{ without('spelling', ' *@ *', '@') }}) as with_closed_gaps
        from visible
    ),

    cores as (
        select
            customer_id,
            {{ without('spelling', '^[^' ~ letter ~ ']*(tel:[^' ~ letter ~ ']*)?|[(]0[)]|[^' ~ letter ~ ']+$') }} as core
        from with_addresses
        where not {{ matches('with_closed_gaps', address) }}
    ),

    readings as (
        -- Three zeros may be thousands, and more may end a phone number.
        select customer_id, core as reading from cores
        where not {{ matches('core', zero_decimals) }} or core like '%000'
        union all
        select customer_id, {{ without('core', '[.,]0+$') }} as reading from cores
        where {{ matches('core', zero_decimals) }}
        union all
        select customer_id, cast(try_cast(replace(core, ',', '.') as decimal(38, 0)) as string) as reading from cores
        where {{ matches('core', '^[0-9]+([.,][0-9]+)?e[+]?[0-9]{1,2}$') }}
        union all
        -- A spreadsheet takes GA4's device ids for decimal numbers, and rounds them to fewer than 18 digits.
        select customer_id, {{ without('core', '[.,].*') }} as reading from cores
        {%- if are_opt_outs %}
        where {{ matches('core', '^[0-9]{6,}[.,][0-9]+$') }} and length(core) <= 18
        {%- else %}
        where {{ matches('core', '^[0-9]{6,}[.][0-9]{9,}$') }}
        {%- endif %}
    )

    select customer_id, customer_id as forgiving_key from ids
    where is_plain
    union all
    select customer_id, {{ profit_targeting.each_match('with_closed_gaps', address) }} as forgiving_key from with_addresses
    union all
    select customer_id, {{ without(without('reading', '[^' ~ letter ~ ']'), '^0+') }} as forgiving_key from readings
    where reading is not null
{% endmacro %}

{# Ids of different kinds can never match. The words serve in messages. #}
{% macro id_kind(forgiving_key) -%}
    case
        when {{ profit_targeting.is_address(forgiving_key) }} then 'e-mail addresses'
        when {{ profit_targeting.text_matches(forgiving_key, '^[0-9]*$') }} then 'numbers'
        else 'codes with letters'
    end
{%- endmacro %}
