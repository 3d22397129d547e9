{# dbt-spark drops a Parquet table before it rebuilds it, and overwrites partitions file by file.
   These keep the old rows until the new ones are whole. Other packages' models get dbt-spark's. #}

{% materialization table, adapter='targeting_spark', supported_languages=['sql', 'python'] %}
    {% if model.package_name != 'profit_targeting' %}
        {{ return(materialization_table_spark()) }}
    {% endif %}
    {{ run_hooks(pre_hooks) }}
    {% if model.language == 'python' %}
        {% call statement('main', language='python') %}{{ model_as_view(compiled_code) }}{% endcall %}
    {% endif %}
    {{ return(store_new_rows(is_increment=false)) }}
{% endmaterialization %}

{% materialization incremental, adapter='targeting_spark', supported_languages=['sql', 'python'] %}
    {% if model.package_name != 'profit_targeting' %}
        {{ return(materialization_incremental_spark()) }}
    {% endif %}
    {{ run_hooks(pre_hooks) }}
    {% if is_incremental() and config.get('incremental_strategy') == 'reload_days' %}
        {# A kill after this leaves a table without its latest days, which the next build loads. #}
        {% do adapter.delete_rows(this, profit_targeting.outdated_rows()) if profit_targeting.outdated_rows() != 'false' %}
    {% endif %}
    {{ return(store_new_rows(is_increment=is_incremental())) }}
{% endmaterialization %}

{% macro new_rows_view() %}
    {{ return(this.schema ~ '__' ~ this.identifier ~ '__new_rows') }}
{% endmacro %}

{% macro model_as_view(code) -%}
{{ code }}
model(dbtObj(spark.table), spark).createOrReplaceTempView("{{ new_rows_view() }}")
{%- endmacro %}

{% macro store_new_rows(is_increment) %}
    {% if model.language == 'sql' %}
        {% if config.get('contract').enforced %}{{ get_assert_columns_equivalent(compiled_code) }}{% endif %}
        {% call noop_statement('main', 'OK') %}{{ compiled_code }}{% endcall %}
    {% endif %}
    {% set existing = load_cached_relation(this) %}
    {% set table = this.incorporate(type='table') %}
    {% if existing and existing.is_view %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call adapter.store(
        table,
        compiled_code if model.language == 'sql' else 'select * from ' ~ new_rows_view(),
        is_increment=is_increment,
        unique_key=config.get('unique_key'),
        partition_by=config.get('partition_by')
    ) %}
        {{ run_hooks(post_hooks) }}
    {% endcall %}
    {% do apply_grants(table, config.get('grants'), should_revoke(existing, full_refresh_mode=false)) %}
    {{ return({'relations': [table]}) }}
{% endmacro %}
