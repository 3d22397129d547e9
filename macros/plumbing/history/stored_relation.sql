{# One of our tables as an earlier build left it, or none. A ref to it would close a cycle. #}
{% macro stored_relation(model_name) %}
    {% set node = graph.nodes.get('model.profit_targeting.' ~ model_name) if execute else none %}
    {{ return(adapter.get_relation(node.database, node.schema, node.alias) if node else none) }}
{% endmacro %}

{# For a view's body: without the database's name, which DuckDB takes from the file's, the view
   still works in a copy of the file. #}
{% macro without_own_database(relation) %}
    {{ return(relation.include(database=false) if relation.database == this.database else relation) }}
{% endmacro %}

{% macro local_ref(name) %}
    {{ return(profit_targeting.without_own_database(ref('profit_targeting', name))) }}
{% endmacro %}
