{# The user's own features, joined as of each decision. #}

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
    select
        *,
        lead(known_after) over (partition by customer_id order by known_after, valid_from) as known_until
    from (
        select
            *,
            case
                when {{ profit_targeting.is_date_only('valid_from') }} then {{ profit_targeting.end_of_date('valid_from') }}
                else valid_from
            end as known_after
        from ({{ profit_targeting.user_feature_rows(features) }}) as given
    ) as snapshots
{% endmacro %}

{% macro user_feature_rows(features) %}
    {% set customer = profit_targeting.written_customer('user_features') %}
    select distinct
        {{ profit_targeting.respelled(customer) }} as customer_id,
        {{ profit_targeting.input_value('user_features', 'valid_from') }} as valid_from
        {{- profit_targeting.select_features(features) }}
    from {{ profit_targeting.input_relation('user_features') }}
    {{ profit_targeting.join_spellings(customer) }}
    where {{ customer }} is not null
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
