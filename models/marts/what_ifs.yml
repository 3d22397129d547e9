models:
  - name: targeting__scenarios
    description: >
      One row for each of targeting_scenarios and one, live, for the vars in force: the rule's list
      under those settings, before holdout and exploration. Empty if no scenario is set.
    columns:
      - name: scenario
        data_type: string
        description: The scenario's name.
      - name: contacts
        data_type: bigint
        description: Contacts on its list.
      - name: incremental_margin
        data_type: double
        description: The sum over its list.
      - name: expected_cost
        data_type: double
        description: The sum over its list.
      - name: expected_profit
        data_type: double
        description: The model's sum over its list, before fixed costs.
      - name: fixed_cost
        data_type: double
        description: The fixed cost of the offers that it uses.
      - name: roas
        data_type: double
        description: Incremental margin over expected cost.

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
