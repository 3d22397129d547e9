{# All that the package takes from dbt beyond its documented Jinja context. Look here first when a
   new release of dbt breaks something. #}

{# The `vars:` of the root project's dbt_project.yml, unrendered and with their scopes. #}
{% macro project_file_vars() %}
    {{ return(adapter.config.vars.to_dict()) }}
{% endmacro %}

{% macro command_line_vars() %}
    {{ return(adapter.config.cli_vars) }}
{% endmacro %}

{% macro root_project_name() %}
    {{ return(adapter.config.project_name) }}
{% endmacro %}

{# The names of the root project and of every installed package. #}
{% macro installed_projects() %}
    {{ return(adapter.config.load_dependencies() | list) }}
{% endmacro %}

{% macro package_version() %}
    {{ return(adapter.config.load_dependencies()['profit_targeting'].version | string) }}
{% endmacro %}

{% macro target_folder() %}
    {{ return(adapter.config.project_target_path) }}
{% endmacro %}

{# A mapping that lasts while one model is compiled. Jinja's own variables end with their macro. #}
{% macro compilation_cache(name) %}
    {{ return(model.setdefault('targeting_' ~ name, {}) if model is mapping else {}) }}
{% endmacro %}

{# dbt compiles a model and materializes it in two contexts, which share only `graph`. #}
{% macro leave_for_materialization(name, text) %}
    {% do graph.nodes[model.unique_id].update({'targeting_' ~ name: text}) %}
{% endmacro %}

{% macro left_by_compilation(name) %}
    {% set text = graph.nodes[model.unique_id].get('targeting_' ~ name) %}
    {% if text is none %}
        {% do profit_targeting.fail(
            model.name ~ ' was not changed, since dbt ' ~ dbt_version ~ ' did not keep its ' ~ name
            ~ ' after compiling it. Use a release of dbt that docs/install.md names.'
        ) %}
    {% endif %}
    {{ return(text) }}
{% endmacro %}
