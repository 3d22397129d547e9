models:
  - name: targeting__learner_quality
    description: >
      One row per learner and offer: how good the out-of-fold predictions are.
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
      - name: transformed_outcome_loss
        data_type: double
        description: >
          Mean squared distance of tau from the inverse-propensity transform of revenue. Lower is
          better. It is mostly noise that all learners share, so read the differences.
      - name: rmse
        data_type: double
        description: Root mean squared error of tau. Null unless targeting_truth is set.
      - name: auc
        data_type: double
        description: >
          Area under the ROC curve of p1 among rows that got the offer, weighted by inverse
          propensity.
      - name: brier_score
        data_type: double
        description: Mean squared error of p1 among the same rows, weighted alike.
      - name: qini_coefficient
        data_type: double
        description: >
          Area between the Qini curve and random targeting, in revenue per campaign row. 0 is no
          better than random.

  - name: targeting__calibration
    description: >
      One row per learner, arm and decile of predicted conversion, among the rows that received the
      arm. Tied rows stay together, so a decile can be absent.
    columns:
      - name: learner
        data_type: string
        description: The learner.
      - name: is_in_use
        data_type: boolean
        description: Whether this learner makes the list.
      - name: arm
        data_type: string
        description: The offer, or the control.
      - name: is_control
        data_type: boolean
        description: Whether the arm is the control.
      - name: decile
        data_type: int
        description: 1 holds the likeliest buyers and 10 the least likely.
      - name: row_count
        data_type: bigint
        description: Campaign rows in the decile.
      - name: predicted_conversion
        data_type: double
        description: Their mean out-of-fold probability of buying.
      - name: observed_conversion
        data_type: double
        description: The share of them that bought.
