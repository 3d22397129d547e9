{# Text that a spreadsheet would run as a formula gets an apostrophe in front. So does text that
   only looks escaped, which keeps the change reversible. A signed number is no formula. #}
{% macro spreadsheet_safe(column) -%}
    {%- set formula = profit_targeting.sql_text("^'*[\\s\\p{Z}]*[-+=@＝＋－＠\\t\\r]") -%}
    {%- set number = profit_targeting.sql_text('^[-+][0-9]+([.][0-9]+)?\\z') -%}
    case
        when regexp_extract({{ column }}, {{ formula }}, 0) <> '' and regexp_extract({{ column }}, {{ number }}, 0) = ''
            then {{ profit_targeting.sql_text("'") }} || {{ column }}
        else {{ column }}
    end
{%- endmacro %}

{# The list in a stable order, the most profitable contact first. #}
{% macro ordered_list(list, for_spreadsheets=false) -%}
    select
        run_date,
        list_version,
        {% for column in ['unit_id', 'customer_id', 'arm'] %}
        {{ profit_targeting.spreadsheet_safe(column) if for_spreadsheets else column }} as {{ column }},
        {% endfor %}
        source,
        incremental_margin,
        expected_cost,
        expected_profit,
        roas
    from {{ list }} as list
    order by list.expected_profit desc nulls last, list.unit_id asc
{%- endmacro %}
