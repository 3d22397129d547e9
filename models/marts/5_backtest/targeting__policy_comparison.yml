models:
  - name: targeting__policy_comparison
    description: >
      One row per learner and policy: what the policy would have earned on the campaign's rows, from
      out-of-fold predictions, at today's costs. Budget, contact cap, holdout, exploration and fixed
      costs are left out. Intervals treat one customer's rows as correlated.
    columns:
      - name: learner
        data_type: string
        description: The learner.
      - name: is_in_use
        data_type: boolean
        description: Whether this learner makes the list.
      - name: policy
        data_type: string
        description: >
          One of nobody, everyone, response, empirical, analytical_mean_cost, analytical (the rule
          that makes the list) and, where the truth is known, oracle.
      - name: contacts
        data_type: bigint
        description: Campaign rows that the policy contacts.
      - name: fraction_targeted
        data_type: double
        description: Contacts over all rows of the campaign.
      - name: cost
        data_type: double
        description: The measured cost of those contacts.
      - name: total_profit
        data_type: double
        description: Margin less cost over all rows, doubly robust.
      - name: incremental_profit
        data_type: double
        description: The headline. Total profit less that of nobody, doubly robust.
      - name: lower
        data_type: double
        description: Lower end of the 95% interval of incremental_profit.
      - name: upper
        data_type: double
        description: Upper end of the 95% interval of incremental_profit.
      - name: ipw_total_profit
        data_type: double
        description: Total profit by the paper's inverse-propensity estimate.
      - name: ipw_incremental_profit
        data_type: double
        description: Incremental profit by the paper's inverse-propensity estimate.
      - name: ipw_lower
        data_type: double
        description: Lower end of the 95% interval of ipw_incremental_profit.
      - name: ipw_upper
        data_type: double
        description: Upper end of the 95% interval of ipw_incremental_profit.
      - name: difference_from_analytical
        data_type: double
        description: Incremental profit less that of the same learner's analytical policy.
      - name: difference_lower
        data_type: double
        description: Lower end of the 95% interval of that paired difference.
      - name: difference_upper
        data_type: double
        description: Upper end of the 95% interval of that paired difference.
      - name: true_total_profit
        data_type: double
        description: The true expected total profit. Null unless targeting_truth is set.
      - name: true_incremental_profit
        data_type: double
        description: The true expected incremental profit. Null unless targeting_truth is set.
      - name: unmeasured_contacts
        data_type: bigint
        description: >
          Contacts that had no chance of their offer, or of the control. They count no profit and no
          cost, and make the inverse-propensity figures null.
