models:
  - name: int_targeting__arms
    description: One row per arm, with its counts and whether it is large enough to learn from.
  - name: int_targeting__campaign
    description: The campaign log with its features, whichever input supplied it.
  - name: int_targeting__candidates
    description: The units to decide on with their features, whichever input supplied them.
  - name: int_targeting__stored_units
    description: The candidates without features, stored so that a what-if reads no input.
  - name: int_targeting__recent_baskets
    description: How often and how much customers buy, to price offers that no model knows yet.
