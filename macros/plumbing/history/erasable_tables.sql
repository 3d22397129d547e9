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

{# The tables that say whose a table's unit ids are, the best first. A candidate and a past decision of two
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
        {{ return(['int_targeting__candidate_ids', 'targeting__decisions']) }}
    {% endif %}
    {{ return(['targeting__decision_log' if model_name == 'int_targeting__logged_outcomes' else 'targeting__campaign_log']) }}
{% endmacro %}
