models:
  - name: targeting__model_registry
    description: One row for each fitted model version. Rows are only ever added.
    columns:
      - name: model_version
        data_type: string
        description: The run date and a hash of the fit. The same fit always gets the same name.
      - name: learner
        data_type: string
        description: The value of targeting_learner.
      - name: run_date
        data_type: date
        description: The run date that the version was fitted for. No earlier run date uses it.
      - name: fit_number
        data_type: bigint
        description: Counts the versions in the order of their fitting.
      - name: fit_reason
        data_type: string
        description: Why a fit was due.
      - name: status
        data_type: string
        description: accepted, or rejected where it had a fault and a sound version could stay in use.
      - name: fault
        data_type: string
        description: Which of its checks the fit failed, or null.
      - name: parameters
        data_type: string
        description: The learner settings, as JSON.
      - name: tuning
        data_type: string
        description: Each point of the grid with its loss and whether it was chosen, as JSON. Null without tuning.
      - name: features
        data_type: string
        description: The features that the model uses, and the kind of each, as JSON.
      - name: arms
        data_type: string
        description: The control and the offers that were learned, as JSON.
      - name: training_start
        data_type: timestamp
        description: The campaign's first decision, in UTC. Null where decisions have no time.
      - name: training_end
        data_type: timestamp
        description: The campaign's last decision, in UTC.
      - name: training_rows
        data_type: bigint
        description: Rows fitted on, after any sampling.
      - name: training_buyers
        data_type: bigint
        description: Conversions among those rows.
      - name: conversion_auc
        data_type: double
        description: Out-of-fold AUC of conversion, each row under the arm that it received.
      - name: conversion_brier
        data_type: double
        description: Out-of-fold Brier score of the same predictions.
      - name: transformed_outcome_loss
        data_type: double
        description: Out-of-fold transformed outcome loss of tau, averaged over the offers.
      - name: library_versions
        data_type: string
        description: The Python libraries that made the fit, as JSON.
      - name: source_key
        data_type: string
        description: A hash of the inputs' names and column mapping.
      - name: setup_key
        data_type: string
        description: A hash of the source, arms, features and learner settings.
      - name: data_fingerprint
        data_type: string
        description: A fingerprint of the campaign's rows as given, whatever their order.
      - name: outcome_fingerprint
        data_type: string
        description: A fingerprint of the values and redemptions, as the offer terms then made them.
      - name: model
        data_type: string
        description: The model that was fitted on all rows, as JSON. It holds no customer id.
      - name: fold_models
        data_type: string
        description: The five models that each left a fold out, as JSON.
      - name: basket_quantiles
        data_type: string
        description: Equally likely values of basket over predicted basket for each offer, as JSON.
      - name: feature_importance
        data_type: string
        description: The rows of targeting__feature_importance, as JSON.
      - name: blend_weights
        data_type: string
        description: The rows of targeting__blend_weights, as JSON.
      - name: is_demo
        data_type: boolean
        description: Whether the version was fitted on the demo shop.
      - name: format_version
        data_type: int
        description: The format of this row. A release refuses one newer than it knows.
      - name: discount_ratios
        data_type: string
        description: >
          For each offer, its recorded discounts over those that its tested terms imply, as JSON.
          Null where the inputs record none.
