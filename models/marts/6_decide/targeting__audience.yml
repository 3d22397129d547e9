models:
  - name: targeting__audience
    description: The run date's candidates, counted by what happens to them. A view, so it follows a what-if.
    columns:
      - name: outcome
        data_type: string
        description: >
          targeted (contacted by the rule), random_offer (contacted by exploration or in a cold
          start), held_out (recommended, and kept as a control), or the reason in
          targeting__decisions for which the candidate is left alone.
      - name: is_contact
        data_type: boolean
        description: Whether these candidates are on the list.
      - name: candidates
        data_type: bigint
        description: How many they are.
      - name: share
        data_type: double
        description: Their share of all candidates.
      - name: mean_baseline_revenue
        data_type: double
        description: What one of them is expected to spend without an offer. Null in a cold start.
