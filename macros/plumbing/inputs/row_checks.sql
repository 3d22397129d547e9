{# Checks of an input's values. A rule is {role or column, when (SQL), problem, cure}. #}

{# Stops with every rule that a row breaks, in one pass over `rows`. `label` is SQL that names a row.
   Rounded ids come first, since they would pass for duplicates. #}
{% macro refuse_rows(name, rules, rows=none, label=none) %}
    {% do profit_targeting.check_digits(name) %}
    {% set roles = profit_targeting.open_input(name).roles %}
    {% set checked = [] %}
    {% for rule in rules if 'column' in rule or rule.role in roles %}
        {% do checked.append(dict(rule, column=rule.get('column') or roles[rule.role])) %}
    {% endfor %}
    {% if not checked or not profit_targeting.is_building() %}
        {{ return('') }}
    {% endif %}

    {% set query %}
        select
        {%- for rule in checked %}
            count(*) filter (where {{ rule.when }}) as count_{{ loop.index }},
            min(case when {{ rule.when }} then concat(
                coalesce({{ profit_targeting.sql_text("'") }} || left(cast({{ rule.column.sql }} as string), 80) || {{ profit_targeting.sql_text("'") }}, 'null'),
                coalesce(' (' || {{ label or 'cast(null as string)' }} || ')', '')
            ) end) as example_{{ loop.index }}{{ ',' if not loop.last }}
        {%- endfor %}
        from {{ rows or profit_targeting.input_relation(name) }}
    {% endset %}
    {% set messages = [] %}
    {% for rule, (count, example) in zip(checked, run_query(query)[0] | batch(2)) if count %}
        {% do messages.append(
            "Column '" ~ rule.column.name ~ "' of targeting_" ~ name ~ ' ' ~ rule.problem ~ ' in ' ~ count
            ~ (' row: ' if count == 1 else ' rows, such as ') ~ example ~ '. ' ~ rule.cure
        ) %}
    {% endfor %}
    {% do profit_targeting.fail(messages[:10] | join('\n')) if messages %}
    {{ return('') }}
{% endmacro %}

{% macro type_name(type) %}
    {{ return({
        'number': 'a finite number', 'flag': '0/1, true/false or yes/no', 'boolean': '0/1, true/false or yes/no',
        'date': 'a date', 'timestamp': 'a date or time',
    }[type]) }}
{% endmacro %}

{# One rule for each of these roles: what is there must be of the layout's type. #}
{% macro readable_rules(name, roles) %}
    {% set input = profit_targeting.open_input(name) %}
    {% set rules = [] %}
    {% for role in roles if role in input.roles %}
        {% do rules.append({
            'role': role,
            'when': profit_targeting.is_unreadable(input.roles[role], input.types[role]),
            'problem': 'is not ' ~ profit_targeting.type_name(input.types[role]),
            'cure': 'Correct it, or name another column for ' ~ role ~ ' in targeting_columns.',
        }) %}
    {% endfor %}
    {{ return(rules) }}
{% endmacro %}

{# One rule for each of these roles: every row has a value. #}
{% macro filled_rules(name, roles) %}
    {% set input = profit_targeting.open_input(name) %}
    {% set rules = [] %}
    {% for role in roles if role in input.roles %}
        {% set is_null = '(' ~ profit_targeting.input_value(name, role) ~ ') is null' %}
        {% do rules.append({
            'role': role,
            'when': is_null ~ ' and ' ~ profit_targeting.is_blank(input.roles[role]),
            'problem': 'is missing',
            'cure': 'Every row needs its ' ~ role ~ ': fill it in, or remove the row.',
        }) %}
    {% endfor %}
    {{ return(rules) }}
{% endmacro %}
