models:
  - name: targeting__roas_curve
    description: >
      The uncapped list at each of several ROAS floors.
    columns:
      - name: min_roas
        data_type: double
        description: The floor on each contact's return.
      - name: contacts
        data_type: bigint
        description: Contacts that pass it.
      - name: expected_cost
        data_type: double
        description: The sum over those contacts.
      - name: expected_profit
        data_type: double
        description: The model's sum over those contacts.
      - name: roas
        data_type: double
        description: The return of that list as a whole.
