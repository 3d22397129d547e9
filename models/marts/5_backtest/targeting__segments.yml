models:
  - name: targeting__segments
    description: >
      One row per enabled offer and segment of the campaign, from a shallow tree on the predicted
      effect. Profit is that of sending the offer to the whole segment. The segments were chosen on
      the same campaign, so read them as a description and not as a test.
    columns:
      - name: arm
        data_type: string
        description: The offer.
      - name: segment
        data_type: string
        description: The conditions on the features that define the segment.
      - name: row_count
        data_type: bigint
        description: Campaign rows in the segment.
      - name: share_of_rows
        data_type: double
        description: Their share of the campaign.
      - name: fraction_passing
        data_type: double
        description: The share of them for which the offer passes the rule.
      - name: predicted_effect
        data_type: double
        description: Mean out-of-fold tau.
      - name: measured_effect
        data_type: double
        description: >
          Mean measured effect on revenue, doubly robust. Null without treated rows or without
          controls.
      - name: expected_profit_per_contact
        data_type: double
        description: The model's mean expected profit.
      - name: profit_per_contact
        data_type: double
        description: The mean measured profit, doubly robust. Null where measured_effect is.
      - name: lower
        data_type: double
        description: Lower end of the 95% interval of profit_per_contact.
      - name: upper
        data_type: double
        description: Upper end of the 95% interval of profit_per_contact.
