models:
  - name: targeting__campaign_log
    description: >
      One row per past decision whose outcome is known. The learners train on these rows and their
      features, and the backtests replay them.
    columns:
      - name: unit_id
        data_type: string
        description: The decision.
      - name: customer_id
        data_type: string
        description: The customer. Null where the input has only row numbers.
      - name: decided_at
        data_type: timestamp
        description: When the arm was assigned, in UTC, if known.
      - name: arm
        data_type: string
        description: The arm received, in its most common spelling.
      - name: is_control
        data_type: boolean
        description: Whether that arm is the control.
      - name: propensity
        data_type: double
        description: >
          The probability of the arm received: as given, or else the arm's share of its period.
      - name: converted
        data_type: int
        description: 1 if the customer bought, else 0.
      - name: value
        data_type: double
        description: Revenue before any discount and after refunds. 0 without a conversion.
      - name: redeemed
        data_type: int
        description: 1 if the code was used, 0 if not, null if unknown.
      - name: capped_value
        data_type: double
        description: The value that is learned from and backtested, with each order held to the cap.
      - name: is_provisional
        data_type: boolean
        description: Whether the window is so recent that refunds may still lower its value.
