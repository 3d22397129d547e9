models:
  - name: int_targeting__backtest_effects
    description: Per campaign row and offer, the measured effect on revenue. Knows no costs.
  - name: int_targeting__backtest_predictions
    description: Each learner's out-of-fold predictions, with their ranks.
  - name: int_targeting__backtest_rows
    description: Each learner's predictions beside what was measured.
  - name: int_targeting__backtest_gains
    description: Per campaign row and enabled offer, the measured cost and gain over the control.
  - name: int_targeting__backtest_offers
    description: Each learner's out-of-fold predictions, priced as the list is.
  - name: int_targeting__backtest_choices
    description: The campaign rows that each learner and policy would contact, and with which offer.
  - name: int_targeting__backtest_checks
    description: Health checks of the backtest.
  - name: int_targeting__backtest_budgets
    description: The campaign rows that each level of spend would have chosen, summed for the budget curve.
