models:
  - name: int_targeting__events
    description: Every accepted event once, loaded in whole UTC days.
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
