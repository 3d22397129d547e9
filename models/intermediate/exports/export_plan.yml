models:
  - name: int_targeting__export_plan
    description: One row per file to export, with its query. No rows unless the list is a logged decision.
