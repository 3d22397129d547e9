{# Each key that more than one row has. With `recent_by`, a table that grows every night is read from
   a week before the run date on. It is no generic test, since dbt gives those a ref without the
   package, which a consumer's model of the same name captures. #}
{% macro repeated_keys(table, columns, recent_by=none) -%}
    select {{ columns | join(', ') }}
    from {{ ref('profit_targeting', table) }}
    {% if recent_by and execute %}
        where {{ recent_by }} >= {{ profit_targeting.sql_date(profit_targeting.run_date() - modules.datetime.timedelta(days=7)) }}
    {% endif %}
    group by {{ columns | join(', ') }}
    having count(*) > 1
{%- endmacro %}
