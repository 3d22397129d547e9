models:
  - name: int_targeting__list_checks
    description: Health checks of the scores, the offers and the list.
  - name: int_targeting__gate
    description: Prints health warnings, and stops the build on an error.
  - name: int_targeting__todays_log
    description: The run date's rows for the decision log, before they get a version.
  - name: int_targeting__realised_profit
    description: Measured profit of past lists, per day and offer, with its variance.
  - name: int_targeting__daily_profit
    description: Expected and realised profit per day, for each offer and for all together.
