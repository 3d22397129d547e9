models:
  - name: targeting__target_list
    description: >
      The contacts to make on the run date. A changed discount var changes the cost here, never the
      learned response, which holds only for the offer that was tested.
    columns:
      - name: run_date
        data_type: date
        description: The day that the list is for.
      - name: list_version
        data_type: int
        description: >
          The day's version in the decision log. Null after a what-if, which is no decision.
      - name: unit_id
        data_type: string
        description: The candidate.
      - name: customer_id
        data_type: string
        description: The customer. Null where the input has only row numbers.
      - name: arm
        data_type: string
        description: The offer to send.
      - name: source
        data_type: string
        description: >
          Why it is sent: rule, explore (a random offer) or cold_start (random, with no model yet).
      - name: incremental_margin
        data_type: double
        description: >
          The margin rate times the effect on revenue. Null where no model knows the offer.
      - name: expected_cost
        data_type: double
        description: The contact cost plus the discount that is expected to be paid.
      - name: expected_profit
        data_type: double
        description: Incremental margin less expected cost. Exploration can make it negative.
      - name: roas
        data_type: double
        description: Incremental margin over expected cost. Null where the contact is free.
