{# Every var, with its kind, default and limits. #}
{% macro var_catalogue() %}
    {% set catalogue = {} %}
    {% for group in [
        profit_targeting.input_vars(),
        profit_targeting.event_vars(),
        profit_targeting.learning_vars(),
        profit_targeting.pricing_vars(),
        profit_targeting.operating_vars(),
    ] %}
        {% do catalogue.update(group) %}
    {% endfor %}
    {{ return(catalogue) }}
{% endmacro %}

{# The user's vars, unrendered. var() cannot list them, and would make each caller depend on
   any ref that they hold. #}
{% macro given_vars() %}
    {% set project_vars = profit_targeting.project_file_vars() %}
    {% set given = dict(project_vars) %}
    {% do given.update(project_vars.get('profit_targeting') or {}) %}
    {% do given.update(profit_targeting.command_line_vars()) %}
    {{ return(given) }}
{% endmacro %}

{# The typed value of var targeting_<name>. A bad value gives the default here, so that parsing
   goes on and the preflight can report every mistake at once. #}
{% macro setting(name) %}
    {% set spec = profit_targeting.var_catalogue()['targeting_' ~ name] %}
    {% set given = var('targeting_' ~ name, none) %}
    {% if given is none and name in ['margin_rate', 'offers'] and profit_targeting.is_demo() %}
        {% set given = profit_targeting.demo_settings().get('targeting_' ~ name) %}
    {% endif %}
    {{ return(profit_targeting.parse_value(given, spec).value) }}
{% endmacro %}

{% macro run_date() %}
    {% set given = profit_targeting.setting('run_date') %}
    {% if given is not none %}
        {{ return(given) }}
    {% endif %}
    {% set zone = modules.pytz.timezone(profit_targeting.setting('timezone')) %}
    {{ return(run_started_at.astimezone(zone).date()) }}
{% endmacro %}

{# The moment, in UTC, at which a local day starts. Nothing at or after the run date's is known. #}
{% macro day_start(day) %}
    {% set zone = modules.pytz.timezone(profit_targeting.setting('timezone')) %}
    {% set midnight = zone.localize(modules.datetime.datetime(day.year, day.month, day.day)) %}
    {{ return(midnight.astimezone(modules.pytz.utc).replace(tzinfo=none)) }}
{% endmacro %}
