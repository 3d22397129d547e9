models:
  - name: int_targeting__missing_days
    description: One row per local day on which a feed has a hole, with the hours that are missing.
