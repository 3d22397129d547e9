{# What the learner sees of each moment: unit_id, then our features and the user's, less those in
   targeting_exclude_features, as feature__<name>. #}
{% macro model_features(moments, plan={}) %}
    {% set ours = profit_targeting.feature_catalogue() | list %}
    {% set theirs = profit_targeting.user_features(ours) %}
    {# While dbt parses there are no such features, so it would miss the ref of their join. #}
    {% do ref('profit_targeting', 'int_targeting__spellings') %}
    {% set excluded = profit_targeting.listed_keys('exclude_features') %}
    select
        ours.unit_id
        {%- for name in ours if name not in excluded %},
        ours.{{ name }} as feature__{{ name }}
        {%- endfor %}
        {%- for feature in theirs %},
        theirs.{{ profit_targeting.sql_identifier(feature.alias) }}
        {%- endfor %}
    from ({{ profit_targeting.features_as_of(moments, plan) }}) as ours
    {%- if theirs %}
    left join ({{ profit_targeting.user_feature_spans(theirs) }}) as theirs
        on
            ours.customer_id = theirs.customer_id
            and (theirs.known_after is null or ours.decided_at > theirs.known_after)
            and (theirs.known_until is null or ours.decided_at <= theirs.known_until)
    {%- endif %}
{% endmacro %}

{# The select items of `relation`, a result of model_features(), each after a comma. #}
{% macro model_feature_columns(relation) -%}
    {%- set ours = profit_targeting.feature_catalogue() | list -%}
    {%- for name in ours | reject('in', profit_targeting.listed_keys('exclude_features')) %},
    {{ relation }}.feature__{{ name }}
    {%- endfor %}
    {%- for feature in profit_targeting.user_features(ours) %},
    {{ relation }}.{{ profit_targeting.sql_identifier(feature.alias) }}
    {%- endfor %}
{%- endmacro %}

{% macro check_features() %}
    {% set columns = profit_targeting.input_columns('user_features') %}
    {% if not profit_targeting.is_building() %}
        {{ return('') }}
    {% endif %}
    {% set ours = [] %}
    {% for name in profit_targeting.feature_catalogue() %}
        {% do ours.append({'name': name, 'label': name, 'key': name}) %}
    {% endfor %}
    {% do profit_targeting.check_exclusions(columns + ours) %}
    {% do profit_targeting.check_user_features(columns) if columns %}
    {{ return('') }}
{% endmacro %}
