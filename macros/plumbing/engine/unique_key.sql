{# Fails for each key that more than one row has. With `recent_by`, a table that grows every night
   is tested from a week before the run date on, so that the test does not grow with it. #}
{% test unique_key(model, columns, recent_by=none) %}
    select {{ columns | join(', ') }}
    from {{ model }}
    {% if recent_by and execute %}
        where {{ recent_by }} >= {{ profit_targeting.sql_date(profit_targeting.run_date() - modules.datetime.timedelta(days=7)) }}
    {% endif %}
    group by {{ columns | join(', ') }}
    having count(*) > 1
{% endtest %}
