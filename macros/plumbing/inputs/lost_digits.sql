{# An id that was stored as a number may have been rounded. It then names somebody else, or nobody. #}

{% macro person_id_roles() %}
    {{ return(['customer_id', 'unit_id', 'anonymous_id', 'user_pseudo_id']) }}
{% endmacro %}

{# Every input passes this before it is staged. It reads the columns of ids, and no others. #}
{% macro check_digits(name) %}
    {% set roles = profit_targeting.open_input(name).roles if profit_targeting.is_building() else {} %}
    {% for role, column in roles.items() if role in profit_targeting.person_id_roles() %}
        {% set query = profit_targeting.lost_digits(column, profit_targeting.input_relation(name), name == 'suppressions') %}
        {% for row in (run_query(query) if query else []) %}
            {% do profit_targeting.fail(
                "Column '" ~ column.name ~ "' of targeting_" ~ name ~ " has the id '" ~ row[0] ~ "', which was stored as a number"
                ~ ' and has lost digits. Export the ids again from their source, as text or as whole numbers.'
            ) %}
        {% endfor %}
    {% endfor %}
    {{ return('') }}
{% endmacro %}

{# A query of one such id; none where the column's type loses nothing. `is_thorough` costs a second pass. #}
{% macro lost_digits(column, rows, is_thorough=false) %}
    {% set type = column.type | lower %}
    {% set ids = '(select cast(' ~ column.sql ~ ' as string) as id from ' ~ rows ~ ') as ids' %}
    {% set searches = [] %}
    {% if type in ['double', 'float', 'real'] %}
        {% do searches.append(profit_targeting.ids_beyond_precision(column.sql, rows, type == 'double')) %}
    {% elif column.kind == 'text' %}
        {% do searches.append(profit_targeting.ids_rounded_by_floats(ids)) %}
    {% endif %}
    {% if is_thorough and column.kind in ['text', 'integer'] %}
        {% do searches.append(profit_targeting.ids_padded_by_a_spreadsheet(ids)) %}
    {% endif %}
    {{ return('select min(id) as id from (' ~ searches | join(' union all ') ~ ') as lost having count(*) > 0' if searches else none) }}
{% endmacro %}

{# With decimals, as in GA4's ids, a number that fills all the digits has been cut to fit. #}
{% macro ids_beyond_precision(id, rows, is_double) %}
    select cast({{ id }} as string) as id
    from {{ rows }}
    where
        not isnan({{ id }})
        and (
            abs({{ id }}) >= {{ 2 ** (53 if is_double else 24) }}
            or case when {{ id }} % 1 <> 0 then length(cast(abs({{ id }}) as string)) > {{ 15 if is_double else 7 }} end
        )
{% endmacro %}

{# Without a point or a plus, as in 12e45678, an e is a letter of the id.
   2E+11 has fewer digits than its size needs. Java and Spark, which write no plus, drop only
   zeros: their 1.234567E7 is whole if another id, such as 1.2345678E7, shows that they keep enough. #}
{% macro ids_rounded_by_floats(ids) %}
    {% set matches = profit_targeting.text_matches %}
    {% set form = '^[^0-9A-Za-z]*[0-9](?:[.,]([0-9]+))?[eE]([+]?)([0-9]{1,3})[^0-9A-Za-z]*$' %}
    select id
    from (
        select
            *,
            max(length(decimals)) over () as most_decimals
        from (
            select
                id,
                regexp_extract(id, '{{ form }}', 1) as decimals,
                regexp_extract(id, '{{ form }}', 2) as plus,
                try_cast(regexp_extract(id, '{{ form }}', 3) as int) as exponent,
                try_cast(replace(regexp_extract(id, '[0-9].*[0-9]', 0), ',', '.') as double) as size
            from {{ ids }}
            where case
                {#- The first two spare nearly every id the patterns. #}
                when not (contains(id, '.') or contains(id, ',') or contains(id, '+')) then false
                when not (contains(id, 'E') or contains(id, 'e') or contains(id, '.0') or contains(id, ',0')) then false
                when {{ matches('id', form) }} then {{ matches('id', '[0-9][.,][0-9]|[eE][+]') }}
                else {{ matches('id', '^-?[0-9]{16,}[.,]0+$') }}
            end
        ) as suspects
    ) as compared
    where
        size >= {{ 2 ** 53 }}
        or length(regexp_replace(decimals, '0+$', '')) > greatest(exponent, 13)
        or exponent > case when plus = '+' then length(decimals) else most_decimals end
{% endmacro %}

{# A spreadsheet that shows long numbers in full has only zeros after their 15th digit.
   Six such zeros are no chance, unless the ids are round numbers anyway. #}
{% macro ids_padded_by_a_spreadsheet(ids) %}
    select min(id) as id
    from (select distinct id from {{ ids }} where {{ profit_targeting.text_matches('id', '^[1-9][0-9]{16,}$') }}) as long_ids
    having
        bool_and(replace(substring(id, 16), '0', '') = '')
        and sum(length(id) - 15) >= 6
        and bool_or(substring(id, 15, 1) <> '0')
{% endmacro %}
