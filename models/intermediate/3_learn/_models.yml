models:
  - name: int_targeting__training_rows
    description: The campaign, with a key for each row that does not depend on the rows' order.
  - name: int_targeting__training_sample
    description: The rows to fit on, sampled by hash where the campaign is above the row cap.
  - name: int_targeting__fit_request
    description: One row with the learner settings and a fingerprint of the campaign.
  - name: int_targeting__earlier_fits
    description: What earlier builds fitted. A ref to the registry would close a cycle.
  - name: int_targeting__model_in_use
    description: The model version in use. Empty in a cold start.
  - name: int_targeting__segment_members
    description: Each campaign row's segment, for each offer.
  - name: int_targeting__candidate_sample
    description: Up to about 5,000 candidates, drawn by hash, to compare with the campaign.
  - name: int_targeting__arm_diagnostics
    description: Calibration and overlap for each arm that the model in use has learned.
  - name: int_targeting__model_checks
    description: Health checks of the campaign and the model.
  - name: int_targeting__clear_harm
    description: For each offer that clearly puts some customers off, the effect from which they count as harmed.
