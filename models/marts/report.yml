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

  - name: targeting__decision_plane
    description: >
      Effect against conversion probability, with the rule's boundary. One row per enabled offer and
      occupied cell of a 20 by 20 grid. A view, so it follows a what-if.
    columns:
      - name: arm
        data_type: string
        description: The offer.
      - name: p1_step
        data_type: int
        description: The cell's column, from 0.
      - name: tau_step
        data_type: int
        description: The cell's row, from 0.
      - name: candidates
        data_type: bigint
        description: The candidates in the cell.
      - name: recommended
        data_type: bigint
        description: Those for whom the rule chose this offer, before holdout and exploration.
      - name: recommended_share
        data_type: double
        description: Recommended over candidates.
      - name: p1
        data_type: double
        description: The cell's mean probability of buying with the offer.
      - name: tau
        data_type: double
        description: The cell's mean effect on revenue.
      - name: boundary_p1
        data_type: double
        description: The whole column's mean p1, at which the boundary is priced.
      - name: boundary_tau
        data_type: double
        description: >
          The effect above which the column's average candidate passes the rule and the ROAS floor.
          Baskets and margins vary around that average, and caps are not part of it.
