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
        {% set units = tables.get(profit_targeting.units_behind(name)) %}
        {% if units %}
            {% do deletions.append(
                (table.relation, 'unit_id in (select unit_id from ' ~ units.relation ~ ' where ' ~ is_customer ~ ')')
            ) %}
        {% endif %}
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

{# Our stored tables, also those that today's vars disable and those that a killed build left.
   The suppressions are spared: to forget one would allow a contact. #}
{% macro erasable_tables() %}
    {% set schemas = [] %}
    {% set owners = {} %}
    {% for node in graph.nodes.values() if node.resource_type in ['model', 'seed', 'snapshot'] %}
        {% do owners.update({(node.schema | lower, node.alias | lower): node}) %}
        {% if node.package_name == 'profit_targeting' %}
            {% do schemas.append((node.database, node.schema)) %}
        {% endif %}
    {% endfor %}

    {% set tables = {} %}
    {% for database, schema in schemas | unique | list or [(target.database, target.schema)] %}
        {% for listed in list_relations_without_caching(api.Relation.create(database, schema)) %}
            {% set node = owners.get((schema | lower, listed[1] | lower)) %}
            {% set name = node.name if node else listed[1] %}
            {% set is_ours = node.package_name == 'profit_targeting' if node else modules.re.match('(stg_|int_)?targeting__', name) %}
            {% set relation = adapter.get_relation(database, schema, listed[1]) if is_ours else none %}
            {% if relation and relation.is_table and name != 'stg_targeting__suppressions' %}
                {% set columns = adapter.get_columns_in_relation(relation) | map(attribute='name') | list %}
                {% do tables.update({name: {'relation': relation, 'columns': columns}}) %}
            {% endif %}
        {% endfor %}
    {% endfor %}
    {{ return(tables) }}
{% endmacro %}

{# The table that says whose a table's unit ids are. A candidate and a past decision of two
   different customers may have the same one. #}
{% macro units_behind(table_name) %}
    {% set of_candidates = [
        'int_targeting__allocation',
        'int_targeting__priced_offers',
        'targeting__effect_decomposition',
        'targeting__scores',
    ] %}
    {% set model_name = table_name.split('__dbt_')[0] %}
    {% if model_name in of_candidates %}
        {{ return('int_targeting__stored_units') }}
    {% endif %}
    {{ return('targeting__decision_log' if model_name == 'int_targeting__logged_outcomes' else 'targeting__campaign_log') }}
{% endmacro %}
