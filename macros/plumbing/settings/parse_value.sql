{# Reads one value by its spec. Returns {value, mistake}; with a mistake, the value is the default. #}
{% macro parse_value(given, spec) %}
    {% if given is none or (given is string and given.strip() | lower in ['', 'null']) %}
        {{ return({'value': spec.get('default'), 'mistake': none}) }}
    {% endif %}
    {% set parser = {
        'number': profit_targeting.parse_number,
        'integer': profit_targeting.parse_number,
        'rate': profit_targeting.parse_number,
        'limit': profit_targeting.parse_limit,
        'boolean': profit_targeting.parse_boolean,
        'choice': profit_targeting.parse_choice,
        'list': profit_targeting.parse_list,
        'mapping': profit_targeting.parse_mapping,
        'date': profit_targeting.parse_date,
        'dates': profit_targeting.parse_dates,
        'timezone': profit_targeting.parse_timezone,
        'text': profit_targeting.parse_label,
        'label': profit_targeting.parse_label,
    }.get(spec.kind) %}
    {% set parsed = parser(given, spec) if parser else {'value': given} %}
    {% if 'cure' in parsed %}
        {% set shown = "'" ~ given ~ "'" if given is string else given %}
        {{ return({'value': spec.get('default'), 'mistake': 'is ' ~ shown ~ '. ' ~ parsed.cure}) }}
    {% endif %}
    {{ return({'value': parsed.value ~ '' if spec.kind == 'text' else parsed.value, 'mistake': none}) }}
{% endmacro %}

{% macro parse_number(given, spec) %}
    {% if given is string and given.strip() | lower == 'none' and spec.get('default') is none %}
        {{ return({'value': none}) }}
    {% endif %}
    {% if not modules.re.fullmatch('[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]{1,2})?', given | string | trim) %}
        {{ return({'cure': 'Write a plain number, such as ' ~ ('0.3' if spec.kind == 'rate' else '10') ~ '.'}) }}
    {% endif %}
    {% set number = given | float %}
    {% set lowest = 0 if spec.kind == 'rate' else spec.get('min') %}
    {% if spec.kind == 'rate' and number > 1 %}
        {{ return({'cure': 'A rate lies between 0 and 1: write ' ~ ('%g' % (number / 100) ~ ' for %g%%.' % number if number <= 100 else '0.3 for 30%.')}) }}
    {% elif lowest is not none and number < lowest %}
        {{ return({'cure': 'It cannot be negative: write 0 or more.' if lowest == 0 else 'Write ' ~ lowest ~ ' or more.'}) }}
    {% elif 'above' in spec and number <= spec.above %}
        {{ return({'cure': 'Write a number above ' ~ spec.above ~ '.'}) }}
    {% elif 'max' in spec and number > spec['max'] %}
        {{ return({'cure': 'Write ' ~ spec['max'] ~ ' or less.'}) }}
    {% elif spec.kind == 'integer' and number != number | int %}
        {{ return({'cure': 'Write a whole number.'}) }}
    {% endif %}
    {{ return({'value': number | int if spec.kind == 'integer' else number}) }}
{% endmacro %}

{% macro parse_boolean(given, spec) %}
    {% set word = given | string | trim | lower %}
    {% if word not in ['true', 'yes', '1', 'false', 'no', '0'] %}
        {{ return({'cure': 'Write true or false.'}) }}
    {% endif %}
    {{ return({'value': word in ['true', 'yes', '1']}) }}
{% endmacro %}

{% macro parse_choice(given, spec) %}
    {% set word = given | string | trim | lower %}
    {% if word not in spec.choices %}
        {{ return({'cure': 'Choose from: ' ~ spec.choices | join(', ') ~ '.'}) }}
    {% endif %}
    {{ return({'value': word}) }}
{% endmacro %}

{% macro parse_list(given, spec) %}
    {% set items = fromyaml(given, given) if given is string and given.strip().startswith('[') else given %}
    {% if items is mapping %}
        {{ return({'cure': 'Write a list, such as [a, b].'}) }}
    {% endif %}
    {% set items = [items] if items is string or items is not iterable else items %}
    {% if 'choices' not in spec %}
        {{ return({'value': items | list}) }}
    {% endif %}
    {% set words = items | map('string') | map('trim') | map('lower') | list %}
    {% if words | reject('in', spec.choices) | list %}
        {{ return({'cure': 'Choose from: ' ~ spec.choices | join(', ') ~ '.'}) }}
    {% endif %}
    {{ return({'value': words}) }}
{% endmacro %}

{% macro parse_mapping(given, spec) %}
    {% set entries = fromyaml(given, given) if given is string else given %}
    {% if entries is not mapping %}
        {{ return({'cure': 'Write a mapping, such as {name: value}.'}) }}
    {% endif %}
    {{ return({'value': entries}) }}
{% endmacro %}

{% macro parse_date(given, spec) %}
    {% set parts = modules.re.fullmatch('([12][0-9]{3})-?(0[1-9]|1[0-2])-?([0-3][0-9])([T ].*)?', given | string | trim) %}
    {% if parts %}
        {% set first = modules.datetime.date(parts.group(1) | int, parts.group(2) | int, 1) %}
        {% set day = first + modules.datetime.timedelta(days=parts.group(3) | int - 1) %}
        {% if day.month == first.month %}
            {{ return({'value': day}) }}
        {% endif %}
    {% endif %}
    {{ return({'cure': 'Write a real date as YYYY-MM-DD.'}) }}
{% endmacro %}

{% macro parse_dates(given, spec) %}
    {% set days = [] %}
    {% for item in profit_targeting.parse_list(given, spec).get('value', [given]) %}
        {# Two dates in one text would otherwise read as a date with a time. #}
        {% set is_single = not modules.re.search('[0-9]{4}-[0-9]{2}-.*[0-9]{4}-[0-9]{2}-', item | string) %}
        {% set day = profit_targeting.parse_date(item, spec).get('value') if is_single else none %}
        {% if day is none %}
            {{ return({'cure': 'Write a list of real dates, such as [2026-12-25, 2026-12-26]: ' ~ item ~ ' is not one.'}) }}
        {% endif %}
        {% do days.append(day) %}
    {% endfor %}
    {{ return({'value': days}) }}
{% endmacro %}

{% macro parse_timezone(given, spec) %}
    {% if given is not string or given not in modules.pytz.all_timezones_set %}
        {{ return({'cure': 'Write a tz database name, such as Europe/Berlin.'}) }}
    {% endif %}
    {{ return({'value': given}) }}
{% endmacro %}

{# YAML may have read a label as a boolean or a number, so its type is kept. #}
{% macro parse_label(given, spec) %}
    {% if given is iterable and given is not string %}
        {{ return({'cure': 'Write a single piece of text.'}) }}
    {% endif %}
    {{ return({'value': given}) }}
{% endmacro %}
