models:
  - name: int_targeting__events
    description: Every accepted event once, loaded in whole UTC days.
