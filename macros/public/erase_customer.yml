macros:
  - name: targeting_erase_customer
    description: >
      A run-operation that deletes one customer's rows from every table of the package, the decision
      log included, and clears the converted copies of input files. The suppression list is kept.
    arguments:
      - name: customer_id
        type: string
        description: The customer's id, in quotes.
