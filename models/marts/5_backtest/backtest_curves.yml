models:
  - name: targeting__profit_curve
    description: >
      Up to 101 points per learner: the backtest's profit as more of the campaign is contacted, each
      row with its best offer, the rule's choices first and then by expected profit. Tied rows enter
      together.
    columns:
      - name: learner
        data_type: string
        description: The learner.
      - name: is_in_use
        data_type: boolean
        description: Whether this learner makes the list.
      - name: contacts
        data_type: bigint
        description: Campaign rows contacted up to this point.
      - name: fraction_targeted
        data_type: double
        description: Contacts over all rows of the campaign.
      - name: cost
        data_type: double
        description: The measured cost of those contacts.
      - name: expected_profit
        data_type: double
        description: The learner's own summed prediction for them.
      - name: incremental_profit
        data_type: double
        description: Their measured profit against contacting nobody, doubly robust.
      - name: lower
        data_type: double
        description: Lower end of the 95% interval of incremental_profit.
      - name: upper
        data_type: double
        description: Upper end of the 95% interval of incremental_profit.
      - name: true_incremental_profit
        data_type: double
        description: Their true expected profit. Null unless targeting_truth is set.

  - name: targeting__qini_curve
    description: >
      Up to 101 points per learner and offer: extra revenue as more of the campaign gets the offer,
      highest predicted effect first. Tied rows enter together.
    columns:
      - name: learner
        data_type: string
        description: The learner.
      - name: is_in_use
        data_type: boolean
        description: Whether this learner makes the list.
      - name: arm
        data_type: string
        description: The offer.
      - name: fraction_targeted
        data_type: double
        description: The share of the campaign's rows that gets the offer.
      - name: incremental_revenue
        data_type: double
        description: Their measured extra revenue before costs, doubly robust.
      - name: random_revenue
        data_type: double
        description: The same for as many rows taken at random.

  - name: targeting__effect_deciles
    description: >
      One row per learner, offer and decile of predicted effect. Tied rows stay together, so a
      decile can be absent.
    columns:
      - name: learner
        data_type: string
        description: The learner.
      - name: is_in_use
        data_type: boolean
        description: Whether this learner makes the list.
      - name: arm
        data_type: string
        description: The offer.
      - name: decile
        data_type: int
        description: 1 holds the highest predicted effects and 10 the lowest.
      - name: row_count
        data_type: bigint
        description: Campaign rows in the decile.
      - name: treated_rows
        data_type: bigint
        description: Those that received the offer.
      - name: control_rows
        data_type: bigint
        description: Those that received nothing.
      - name: predicted_effect
        data_type: double
        description: Mean out-of-fold tau.
      - name: measured_effect
        data_type: double
        description: >
          Mean measured effect on revenue, doubly robust. Null without treated rows or without
          controls.
      - name: lower
        data_type: double
        description: Lower end of the 95% interval of measured_effect.
      - name: upper
        data_type: double
        description: Upper end of the 95% interval of measured_effect.
      - name: true_effect
        data_type: double
        description: Mean true effect. Null unless targeting_truth is set.
