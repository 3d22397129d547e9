# Two campaigns, as two targets of one warehouse.
retailer:
  target: spring
  outputs:
    spring: &warehouse
      type: duckdb
      path: retailer.duckdb
      schema: spring
      threads: 4
      settings:
        TimeZone: America/New_York
    autumn:
      <<: *warehouse
      schema: autumn
