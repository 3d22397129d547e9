models:
  - name: targeting__effect_decomposition
    description: >
      One row per candidate and offer: the effect on revenue, split into two parts that sum to it.
      The parts are null for a learner that estimates tau in one stage.
    columns:
      - name: unit_id
        data_type: string
        description: The candidate.
      - name: arm
        data_type: string
        description: The offer.
      - name: tau
        data_type: double
        description: The effect on revenue.
      - name: conversion_part
        data_type: double
        description: Revenue from buying more often, (p1 - p0) * (v0 + v1) / 2.
      - name: basket_part
        data_type: double
        description: Revenue from larger baskets, (v1 - v0) * (p0 + p1) / 2.
      - name: conversion_effect
        data_type: double
        description: The change in the probability of buying, p1 - p0.
      - name: basket_effect
        data_type: double
        description: The change in a buyer's basket, v1 - v0.

  - name: targeting__effect_summary
    description: >
      One row per offer: the means of targeting__effect_decomposition over the candidates.
    columns:
      - name: arm
        data_type: string
        description: The offer.
      - name: candidates
        data_type: bigint
        description: Candidates scored.
      - name: tau
        data_type: double
        description: The mean effect on revenue.
      - name: conversion_part
        data_type: double
        description: The part of tau from buying more often. Null for a one-stage learner.
      - name: basket_part
        data_type: double
        description: The part of tau from larger baskets. Null for a one-stage learner.
      - name: conversion_effect
        data_type: double
        description: The mean change in the probability of buying.
      - name: basket_effect
        data_type: double
        description: The mean change in a buyer's basket.
