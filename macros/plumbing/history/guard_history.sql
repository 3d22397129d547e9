{# The stored tables, and the newest format of each that this release reads and writes. #}
{% macro history_formats() %}
    {{ return({'targeting__model_registry': 1, 'targeting__decision_log': 1}) }}
{% endmacro %}

{# Called by a history model, which any other materialization would wipe. #}
{% macro guard_history(format_version=none) %}
    {% if execute and flags.WHICH in ['build', 'run', 'retry'] and model.resource_type == 'model' %}
        {% do profit_targeting.refuse_history_loss(model) %}
    {% endif %}
    {{ return('') }}
{% endmacro %}

{% macro refuse_history_loss(node) %}
    {% set refreshes = node.config.full_refresh or (node.config.full_refresh is none and flags.FULL_REFRESH) %}
    {% if node.config.materialized != 'incremental' or refreshes %}
        {% do profit_targeting.fail(
            node.name ~ ' holds history, which your ' ~ ('full_refresh' if refreshes else '+materialized: ' ~ node.config.materialized)
            ~ ' setting would erase. Nothing was changed. In dbt_project.yml, move that setting from directly under'
            ~ " `models:` to under your own project's name, so that it spares the profit_targeting package."
        ) %}
    {% endif %}
{% endmacro %}

{# Before any model runs: history is readable, will be kept, and is not mixed with the demo's. #}
{% macro check_history() %}
    {% set formats = profit_targeting.history_formats() %}
    {% set demo_tables = [] %}
    {% for name, known_format in formats.items() %}
        {% if profit_targeting.is_selected(name) %}
            {% do profit_targeting.refuse_history_loss(graph.nodes['model.profit_targeting.' ~ name]) %}
        {% endif %}
        {% set stored = profit_targeting.stored_relation(name) %}
        {% if stored %}
            {% set newest = run_query('select max(format_version) from ' ~ stored)[0][0] %}
            {% if newest is not none and newest > known_format %}
                {% do profit_targeting.fail(
                    name ~ ' is stored in format ' ~ newest ~ ', and this release of profit_targeting knows formats up to '
                    ~ known_format ~ '. Nothing was changed. Upgrade the dbt package and its Python library.'
                ) %}
            {% endif %}
            {% set kinds = run_query('select distinct is_demo from ' ~ stored).columns[0].values() %}
            {% if profit_targeting.is_demo() and false in kinds %}
                {% do profit_targeting.fail(
                    'No input is set, which would build the demo, but ' ~ name ~ ' holds real history. Nothing was changed.'
                    ~ ' Set targeting_campaign or targeting_events, or build the demo in another warehouse.'
                ) %}
            {% elif not profit_targeting.is_demo() and true in kinds and false not in kinds %}
                {% do demo_tables.append(stored) %}
            {% endif %}
        {% endif %}
    {% endfor %}
    {% if demo_tables and profit_targeting.is_building() %}
        {% do log("This is the first build on real input, so the demo's history is dropped.", info=true) %}
        {% for table in demo_tables %}
            {% do adapter.drop_relation(table) %}
        {% endfor %}
    {% endif %}
{% endmacro %}

{# The settings have no parent, so a selection such as `my_candidates+` leaves them as they were. #}
{% macro check_settings_are_todays(settings) %}
    {% set query = 'select cast(run_date as string), is_what_if from ' ~ settings %}
    {% for day, is_what_if in (run_query(query) if profit_targeting.is_building() else []) %}
        {% if is_what_if or day != profit_targeting.run_date() | string %}
            {% do profit_targeting.fail(
                'Nothing was logged or exported: this selection keeps the settings of '
                ~ ('a what-if or a partial build' if is_what_if else 'the run date ' ~ day)
                ~ '. Run a whole build, or add tag:targeting_what_if to the selection.'
            ) %}
        {% endif %}
    {% endfor %}
    {{ return('') }}
{% endmacro %}
