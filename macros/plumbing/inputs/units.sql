{# What the campaign and the candidates share: ids, and figures per unit. #}

{# The input that holds the units to decide on. #}
{% macro units_input() %}
    {{ return('candidates' if profit_targeting.input_is_set('candidates') else 'campaign') }}
{% endmacro %}

{% macro unit_rows(name) %}
    {{ return(profit_targeting.input_relation(name, numbered=not profit_targeting.input_column(name, 'unit_id'))) }}
{% endmacro %}

{% macro unit_id(name) %}
    {% set is_given = profit_targeting.input_column(name, 'unit_id') %}
    {{ return(profit_targeting.input_value(name, 'unit_id') if is_given else 'cast(targeting_row as string)') }}
{% endmacro %}

{% macro check_units(name, rows, rules) %}
    {% set has_ids = profit_targeting.input_column(name, 'unit_id') %}
    {% set unit_id = profit_targeting.unit_id(name) %}
    {% set needs_customer = not has_ids or (name == profit_targeting.units_input() and profit_targeting.input_is_set('suppressions')) %}
    {% set figures = ['margin_rate', 'known_value'] %}
    {% do profit_targeting.refuse_rows(
        name,
        profit_targeting.filled_rules(name, ['unit_id', 'known_value'] + (['customer_id'] if needs_customer else []))
        + profit_targeting.filled_rules(name, ['margin_rate'] if profit_targeting.setting('margin_rate') is none else [])
        + profit_targeting.readable_rules(name, figures)
        + [
            {
                'role': 'margin_rate',
                'when': profit_targeting.input_value(name, 'margin_rate') ~ ' not between 0 and 1',
                'problem': 'lies outside 0 to 1',
                'cure': 'A margin rate is a share: write 0.3 for 30%.',
            },
            {
                'role': 'known_value',
                'when': profit_targeting.input_value(name, 'known_value') ~ ' < 0',
                'problem': 'is negative',
                'cure': 'Write 0 or more.',
            },
        ]
        + rules,
        rows,
        ("'unit ' || " if has_ids else "'row ' || ") ~ unit_id,
    ) %}

    {% set repeats %}
        select {{ unit_id }} as unit_id, count(*) as row_count
        from {{ rows }}
        group by 1
        having count(*) > 1
        order by 1
        limit 1
    {% endset %}
    {% for repeated, count in (run_query(repeats) if has_ids else []) %}
        {% do profit_targeting.fail(
            "Column '" ~ profit_targeting.open_input(name).roles.unit_id.name ~ "' of targeting_" ~ name
            ~ " has duplicate ids: '" ~ repeated ~ "' stands in " ~ count ~ ' rows. A unit_id names one decision. '
            ~ 'Remove the duplicates, or, if a customer has several rows, call this column customer_id.'
        ) %}
    {% endfor %}
{% endmacro %}

{% macro check_candidates(campaign, features) %}
    {% set fitting_kinds = {
        'number': ['integer', 'number', 'boolean'], 'boolean': ['boolean'],
        'date': ['date', 'timestamp', 'instant'], 'timestamp': ['date', 'timestamp', 'instant'],
    } %}
    {% set rules = [] %}
    {% for feature in features if feature.kind != 'null' and feature.read_as != 'category' and feature.kind not in fitting_kinds[feature.read_as] %}
        {# A column that is empty throughout the campaign has no type to follow. #}
        {% if run_query('select 1 from ' ~ campaign ~ ' where ' ~ feature.staged ~ ' is not null limit 1') | length %}
            {% do rules.append({
                'column': feature,
                'when': profit_targeting.is_unreadable(feature, feature.read_as),
                'problem': 'is not ' ~ profit_targeting.type_name(feature.read_as) ~ ', as it is in targeting_campaign,',
                'cure': 'Give it the same type in both, or list it in targeting_exclude_features.',
            }) %}
        {% endif %}
    {% endfor %}
    {% for feature in features if feature.read_as == 'category' and feature.kind == 'other' %}
        {% do rules.append({
            'column': feature,
            'when': feature.sql ~ ' is not null',
            'problem': 'is not text, as it is in targeting_campaign,',
            'cure': 'Give it the same type in both, or list it in targeting_exclude_features.',
        }) %}
    {% endfor %}
    {% do profit_targeting.check_units('candidates', profit_targeting.unit_rows('candidates'), rules) %}
{% endmacro %}

{# Some vars need to know a customer again, which a row number does not allow. #}
{% macro check_has_ids(var_name, purpose) %}
    {% set units = profit_targeting.units_input() %}
    {% if profit_targeting.has_campaign_table() and profit_targeting.has_row_number_ids(units) and profit_targeting.is_building() %}
        {% do profit_targeting.fail(
            var_name ~ ' is set, but targeting_' ~ units ~ ' has only row numbers for ids, so nobody ' ~ purpose ~ '. '
            ~ profit_targeting.list_columns(profit_targeting.input_columns(units))
            ~ ' Add a customer_id or unit_id column, or name yours in targeting_columns.'
        ) %}
    {% endif %}
    {{ return('') }}
{% endmacro %}
