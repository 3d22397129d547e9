models:
  - name: targeting__budget_curve
    description: >
      The most profit that the model expects from each level of spend, with no contact cap.
    columns:
      - name: spend
        data_type: double
        description: Expected cost of the best list at this point.
      - name: contacts
        data_type: bigint
        description: Contacts on that list.
      - name: expected_profit
        data_type: double
        description: The model's sum over that list.
      - name: marginal_profit
        data_type: double
        description: The profit from the last unit of money spent.
