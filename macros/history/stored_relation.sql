{# One of our tables as an earlier build left it, or none. A ref to it would close a cycle. #}
{% macro stored_relation(model_name) %}
    {% set node = graph.nodes.get('model.profit_targeting.' ~ model_name) if execute else none %}
    {{ return(adapter.get_relation(node.database, node.schema, node.alias) if node else none) }}
{% endmacro %}
