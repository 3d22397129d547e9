# A project with ways of its own, into which tests/install puts the package.
name: retailer
profile: retailer

flags:
  send_anonymous_usage_stats: false

vars:
  targeting_margin_rate: 0.3
  targeting_campaign: "{{ ref('retailer', 'stg_targeting__campaign') }}"
  targeting_candidates: "{{ source('crm', 'customers') }}"

  profit_targeting:
    targeting_suppressions: source('crm', 'opt_outs')
    targeting_columns:
      campaign: {unit_id: member_no, arm: cell, value: revenue}
      suppressions: {customer_id: member_no}
    targeting_contact_cost: 0.5
    targeting_learner: hurdle_single
    targeting_holdout_rate: 0
    targeting_explore_rate: 0

models:
  retailer:
    +materialized: view
    +schema: core
  profit_targeting:
    +schema: offers
