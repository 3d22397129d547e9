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
