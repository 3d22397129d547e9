models:
  - name: targeting__health
    description: >
      One row per check of the data, the model and the list. A warning is printed; an error stops
      the build before anything is logged or exported.
    columns:
      - name: check_name
        data_type: string
        description: The check, as targeting_downgrade_checks names it.
      - name: status
        data_type: string
        description: ok, warn or error.
      - name: message
        data_type: string
        description: What was found, and what to do.
