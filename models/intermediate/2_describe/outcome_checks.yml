models:
  - name: int_targeting__missing_days
    description: One row per local day on which a feed has a hole, with the hours that are missing.
  - name: int_targeting__later_weeks
    description: >
      Per offer and number of weeks after its window, the revenue per customer that the window
      gained and that those weeks took back, apart from the effects of later contacts.
