models:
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
