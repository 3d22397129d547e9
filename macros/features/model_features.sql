{# What the learner sees of each moment: unit_id, then our features and the user's, less those in
   targeting_exclude_features, as feature__<name>. #}
{% macro model_features(moments, plan={}) %}
    {% set ours = profit_targeting.feature_catalogue() | list %}
    {% set theirs = profit_targeting.user_features(ours) %}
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

{# A user's feature with the name of one of ours becomes user_<name>. #}
{% macro user_features(ours) %}
    {% set key = profit_targeting.input_value('user_features', 'customer_id') %}
    {% set features = profit_targeting.input_features('user_features', key=key) %}
    {% for feature in features if feature.label in ours %}
        {% do feature.update({'alias': 'feature__user_' ~ feature.label}) %}
    {% endfor %}
    {{ return(features) }}
{% endmacro %}

{# Each row holds from just after its valid_from. A snapshot with only a date may have been taken
   at any time of that day, so it holds from the day's end. #}
{% macro user_feature_spans(features) %}
    {% set day_end = profit_targeting.local_days_later('valid_from', 1) %}
    select
        *,
        lead(known_after) over (partition by customer_id order by known_after, valid_from) as known_until
    from (
        select
            *,
            case
                when {{ profit_targeting.local_time('valid_from') }} = cast({{ profit_targeting.local_date('valid_from') }} as timestamp)
                    then {{ profit_targeting.micros_as_utc(profit_targeting.micros(day_end) ~ ' - 1') }}
                else valid_from
            end as known_after
        from ({{ profit_targeting.user_feature_rows(features) }}) as given
    ) as snapshots
{% endmacro %}

{% macro user_feature_rows(features) %}
    select distinct
        {{ profit_targeting.input_value('user_features', 'customer_id') }} as customer_id,
        {{ profit_targeting.input_value('user_features', 'valid_from') }} as valid_from
        {{- profit_targeting.select_features(features) }}
    from {{ profit_targeting.input_relation('user_features') }}
{% endmacro %}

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

{% macro check_user_features(columns) %}
    {% set has_time = profit_targeting.input_column('user_features', 'valid_from') %}
    {% if not has_time and not profit_targeting.setting('user_features_are_constant') %}
        {% do profit_targeting.fail(
            "targeting_user_features has no column 'valid_from'. Today's values would leak the outcome into past decisions. "
            ~ profit_targeting.list_columns(columns) ~ ' Name the time at which each row became known, as in targeting_columns:'
            ~ ' {user_features: {valid_from: your_column}}, or, if no column ever changes, set targeting_user_features_are_constant: true.'
        ) %}
    {% endif %}
    {% do profit_targeting.refuse_rows(
        'user_features',
        profit_targeting.filled_rules('user_features', ['customer_id', 'valid_from'])
        + profit_targeting.readable_rules('user_features', ['valid_from']),
    ) %}

    {% set rows = '(' ~ profit_targeting.user_feature_rows(profit_targeting.user_features([])) ~ ') as snapshots' %}
    {% for row in run_query('select customer_id from ' ~ rows ~ ' group by customer_id, valid_from having count(*) > 1 order by 1 limit 1') %}
        {% do profit_targeting.fail(
            "targeting_user_features has rows that disagree for customer '" ~ row[0] ~ "'"
            ~ (' at the same valid_from. Keep one row per customer and time.' if has_time else '. Constant features take one row per customer.')
        ) %}
    {% endfor %}
    {% do profit_targeting.check_customers_match('user_features', rows) %}
{% endmacro %}
