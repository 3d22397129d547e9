models:
  - name: int_targeting__arms
    description: One row per arm, with its counts and whether it is large enough to learn from.
  - name: int_targeting__campaign
    description: The campaign log with its features, whichever input supplied it.
  - name: int_targeting__candidates
    description: The units to decide on with their features, whichever input supplied them.
  - name: int_targeting__candidate_ids
    description: The candidates without features, stored so that a what-if reads no input.
  - name: int_targeting__recent_baskets
    description: How often and how much customers buy, to price offers that no model knows yet.
  - name: int_targeting__session_slices
    description: A session's totals within one slot of the clock, at most a quarter of an hour.
  - name: int_targeting__session_features
    description: The stored rows of targeting__session_features.
  - name: int_targeting__data_span
    description: One row on where the events and orders begin and end, and so which windows are whole.
  - name: int_targeting__decision_windows
    description: Every past decision with its outcome window, and whether it is kept for training.
  - name: int_targeting__event_decisions
    description: The kept decisions with their features and outcomes.
  - name: int_targeting__event_candidates
    description: Today's customers or sessions with their features.
  - name: int_targeting__logged_outcomes
    description: What each randomised decision of the log bought, once its window has closed.
  - name: int_targeting__event_checks
    description: The health checks on events, orders and assignments.
  - name: int_targeting__input_checks
    description: Health checks of the prepared tables.
  - name: int_targeting__order_cap
    description: One row with the most that one order counts. Null where no order stands apart.
  - name: int_targeting__campaign_orders
    description: Each order in the window of a past contact, with what the tested terms take off it.
  - name: int_targeting__refund_delay
    description: One row with the days within which most refunds come. Null where refunds are negligible.
  - name: int_targeting__measured_discounts
    description: For each offer, its recorded discounts against those that its tested terms imply.
  - name: int_targeting__outcome_checks
    description: The health checks of large orders, recorded discounts and refunds.
  - name: int_targeting__input_ids
    description: Every customer id of every input and of the log, with its forgiving keys.
  - name: int_targeting__input_fates
    description: The ledger of all inputs but the suppressions, with each example in a row of its own.
