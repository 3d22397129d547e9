models:
  - name: int_targeting__list_checks
    description: Health checks of the scores, the offers and the list.
  - name: int_targeting__health_gate
    description: Prints health warnings, and stops the build on an error.
  - name: int_targeting__todays_log
    description: The run date's rows for the decision log, before they get a version.
  - name: int_targeting__draws
    description: Every candidate's arm after holdout and exploration, with its probabilities.
