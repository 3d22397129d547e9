{# dbt-spark drops a Parquet table before it rebuilds it, and overwrites partitions file by file.
   These keep the old rows until the new ones are whole. Other packages' models get dbt-spark's. #}

{% materialization table, adapter='targeting_spark', supported_languages=['sql', 'python'] %}
    {% if model.package_name != 'profit_targeting' %}
        {{ return(materialization_table_spark()) }}
    {% endif %}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main', language=model.language) %}{{ define_new_rows(compiled_code) }}{% endcall %}
    {{ return(store_new_rows(is_increment=false)) }}
{% endmaterialization %}

{% materialization incremental, adapter='targeting_spark', supported_languages=['sql', 'python'] %}
    {% if model.package_name != 'profit_targeting' %}
        {{ return(materialization_incremental_spark()) }}
    {% endif %}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main', language=model.language) %}{{ define_new_rows(compiled_code) }}{% endcall %}
    {{ return(store_new_rows(is_increment=is_incremental())) }}
{% endmaterialization %}

{% macro new_rows_view() %}
    {{ return(this.schema ~ '__' ~ this.identifier ~ '__new_rows') }}
{% endmacro %}

{% macro define_new_rows(code) -%}
{% if model.language == 'python' -%}
{{ code }}
model(dbtObj(spark.table), spark).createOrReplaceTempView("{{ new_rows_view() }}")
{%- else -%}
    {% if config.get('contract').enforced %}{{ get_assert_columns_equivalent(code) }}{% endif %}
    {{ create_temporary_view(new_rows_view(), code) }}
{%- endif %}
{%- endmacro %}

{% macro store_new_rows(is_increment) %}
    {% set existing = load_cached_relation(this) %}
    {% set table = this.incorporate(type='table') %}
    {% if existing and existing.is_view %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call adapter.store(
        table,
        new_rows_view(),
        is_increment=is_increment,
        unique_key=config.get('unique_key'),
        partition_by=config.get('partition_by')
    ) %}
        {{ run_hooks(post_hooks) }}
    {% endcall %}
    {% do apply_grants(table, config.get('grants'), should_revoke(existing, full_refresh_mode=false)) %}
    {{ return({'relations': [table]}) }}
{% endmacro %}
