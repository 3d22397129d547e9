{# Codes such as postcodes may be text in the campaign and numbers among the candidates, where
   01234 has become 1234 or 1234.0. The candidates then take the campaign's spelling. #}

{% macro is_digit_code(text) -%}
    {{ profit_targeting.text_matches(text, '^[0-9]+([.,]0+)?$') }}
{%- endmacro %}

{# Gives `codes`, the name of a lookup, to each text feature that has such codes in the campaign. #}
{% macro mark_code_features(campaign, features) %}
    {% set texts = features | selectattr('read_as', '==', 'category') | list %}
    {% if texts and profit_targeting.is_building() %}
        {% set query %}
            select
            {%- for feature in texts %}
                count(*) filter (where {{ profit_targeting.is_digit_code(feature.staged) }}) as codes_{{ loop.index }}{{ ',' if not loop.last }}
            {%- endfor %}
            from {{ campaign }}
        {% endset %}
        {% for feature, count in zip(texts, run_query(query)[0]) if count %}
            {% do feature.update({'codes': 'targeting_codes_' ~ loop.index}) %}
        {% endfor %}
    {% endif %}
{% endmacro %}

{# The joins that select_features needs for those. A spelling that the campaign has stays as it is. #}
{% macro join_codes(campaign, features) %}
    {%- for feature in features if 'codes' in feature %}
        {%- set code = feature.staged %}
        {%- set digits = "regexp_extract(" ~ code ~ ", '^0*([0-9]+)', 1)" %}
        left join (
            select
                spelling as {{ feature.codes }}_written,
                coalesce(min(case when code = spelling then code end), min(code)) as {{ feature.codes }}_code
            from (
                {%- for spelling in [code, digits, digits ~ " || '.0'", digits ~ " || ',0'"] %}
                select distinct {{ spelling }} as spelling, {{ code }} as code
                from {{ campaign }}
                where {{ profit_targeting.is_digit_code(code) }}
                {{ 'union all' if not loop.last }}
                {%- endfor %}
            ) as spellings
            group by spelling
        ) as {{ feature.codes }}
            on {{ profit_targeting.read_as(feature, 'category') }} = {{ feature.codes }}_written
    {%- endfor %}
{%- endmacro %}
