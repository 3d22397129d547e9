{# dbt run-operation targeting_erase_customer --args '{customer_id: "007"}' #}
{% macro targeting_erase_customer(customer_id=none) %}
    {% if customer_id is not string or not customer_id | trim %}
        {% do profit_targeting.fail(
            'Nothing was erased: customer_id is ' ~ customer_id | tojson ~ '. Give the id as text, in quotes, since YAML reads 007'
            ~ " as 7: --args '{customer_id: \"007\"}'."
        ) %}
    {% endif %}
    {% set is_customer = 'customer_id = ' ~ profit_targeting.sql_text(customer_id | trim) %}
    {% set tables = profit_targeting.erasable_tables() %}

    {# Rows that name only a unit go first, while the customer's units can still be looked up. #}
    {% set deletions = [] %}
    {% for name, table in tables.items() if 'unit_id' in table.columns and 'customer_id' not in table.columns %}
        {% set units = tables.get(profit_targeting.units_behind(name) | select('in', tables) | first | default(none)) %}
        {% if units %}
            {% do deletions.append(
                (table.relation, 'unit_id in (select unit_id from ' ~ units.relation ~ ' where ' ~ is_customer ~ ')')
            ) %}
        {% endif %}
    {% endfor %}
    {% for table in tables.values() if 'check_name' in table.columns and 'message' in table.columns %}
        {% do deletions.append((table.relation, 'instr(message, ' ~ profit_targeting.sql_text('customer ' ~ customer_id | trim ~ ']') ~ ') > 0')) %}
    {% endfor %}
    {% for table in tables.values() if 'customer_id' in table.columns %}
        {% do deletions.append((table.relation, is_customer)) %}
    {% endfor %}

    {% set erased = [] %}
    {% call statement('begin', auto_begin=true) %}select 1{% endcall %}
    {% for relation, condition in deletions %}
        {% set rows = run_query('select count(*) from ' ~ relation ~ ' where ' ~ condition)[0][0] %}
        {% if rows %}
            {% do profit_targeting.delete_rows(relation, condition) %}
            {% do erased.append(relation.identifier ~ ': ' ~ rows) %}
        {% endif %}
    {% endfor %}
    {% do adapter.commit() %}
    {% for name in profit_targeting.input_layouts() if name != 'suppressions' %}
        {% do profit_targeting.empty_folder(profit_targeting.work_dir() ~ '/files/' ~ name) %}
    {% endfor %}

    {% if erased %}
        {% do log(
            'Erased rows:\n  ' ~ erased | join('\n  ') ~ '\nRemove the customer from your inputs too, or the next build'
            ~ ' brings them back. That build also replaces the exports, except for their backfills folder, which you must delete.', info=true
        ) %}
    {% else %}
        {% do profit_targeting.warn(
            'none of ' ~ tables | length ~ ' tables holds this customer. Ids are matched exactly; check the id, the target and the vars.'
        ) %}
    {% endif %}
{% endmacro %}
