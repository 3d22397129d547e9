models:
  - name: int_targeting__input_checks
    description: Health checks of the prepared tables.
