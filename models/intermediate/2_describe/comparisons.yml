models:
  - name: int_targeting__sends
    description: The past decisions that have no propensity, counted by wave, local day and arm.
  - name: int_targeting__comparable_decisions
    description: >
      The past decisions without the sends that compare nothing. Where a propensity is missing, it
      is the arm's share of the decision's period.
