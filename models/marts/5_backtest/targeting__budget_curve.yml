models:
  - name: targeting__budget_curve
    description: >
      The best list at each level of spend, with no contact cap: what the model expects of it, and
      what the backtest makes of that.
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
      - name: backtest_profit
        data_type: double
        description: >
          The figure to quote for that list: the model's sum, corrected by the backtest. Null where too few
          past customers stand behind it.
      - name: backtest_profit_lower
        data_type: double
        description: The lower end of its 95% interval.
      - name: backtest_profit_upper
        data_type: double
        description: The upper end of its 95% interval.
