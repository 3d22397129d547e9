profit_targeting:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('TARGETING_DB', 'targeting.duckdb') }}"
      schema: main
      threads: 1
      settings:
        TimeZone: UTC
      config_options:
        memory_limit: "{{ env_var('TARGETING_MEMORY_LIMIT', '80%') }}"
      plugins:
        - module: profit_targeting.duckdb_plugin
    spark:
      type: targeting_spark
      master: "{{ env_var('TARGETING_SPARK_MASTER', 'local[*]') }}"
      path: "{{ env_var('TARGETING_SPARK_DIR', 'warehouse') }}"
      schema: targeting
      threads: "{{ env_var('TARGETING_SPARK_THREADS', '2') | as_number }}"
      server_side_parameters:
        spark.driver.memory: "{{ env_var('TARGETING_SPARK_MEMORY', '4g') }}"
        spark.sql.shuffle.partitions: "{{ env_var('TARGETING_SPARK_PARTITIONS', '8') }}"
        spark.ui.enabled: "false"
        spark.ui.showConsoleProgress: "false"
