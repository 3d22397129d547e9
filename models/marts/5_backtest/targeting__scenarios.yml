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
      - name: backtest_profit
        data_type: double
        description: >
          The figure to quote for its list: the model's sum, corrected by the backtest. Null where too few
          past customers stand behind it.
      - name: backtest_profit_lower
        data_type: double
        description: The lower end of its 95% interval.
      - name: backtest_profit_upper
        data_type: double
        description: The upper end of its 95% interval.
