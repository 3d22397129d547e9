# The margin rate is 0.5 throughout, so incremental margin is half of tau.
anchors:
  - &rule_test
    model: int_targeting__priced_offers
    config:
      enabled: "{{ (project_name == 'profit_targeting' and target.type == 'duckdb') | as_bool }}"
    overrides:
      macros:
        profit_targeting.decides_from_events: false
  - &floor_of_one
    input: ref('profit_targeting', 'int_targeting__settings')
    rows:
      - {margin_rate: 0.5, min_roas: 1}
  - &two_units
    input: ref('profit_targeting', 'int_targeting__eligibility')
    rows:
      - {unit_id: a}
      - {unit_id: b}
  - &no_quantiles
    input: ref('profit_targeting', 'int_targeting__basket_quantiles')
    rows: []

unit_tests:
  - name: of_two_equal_effects_the_less_likely_buyer_is_the_better_target
    <<: *rule_test
    given:
      - *floor_of_one
      - *two_units
      - *no_quantiles
      - input: ref('profit_targeting', 'int_targeting__offers')
        format: csv
        rows: |
          arm,is_enabled,contact_cost,discount_amount,discount_rate,redemption_rate
          coupon,true,0,10,0,1
      - input: ref('profit_targeting', 'targeting__scores')
        rows:
          - {unit_id: a, arm: coupon, p1: 0.25, v1: 80, tau: 10, is_tried: true}
          - {unit_id: b, arm: coupon, p1: 0.75, v1: 80, tau: 10, is_tried: true}
    expect:
      rows:
        - {unit_id: a, incremental_margin: 5, expected_cost: 2.5, expected_profit: 2.5, passes: true}
        - {unit_id: b, incremental_margin: 5, expected_cost: 7.5, expected_profit: -2.5, passes: false}

  - name: an_offer_never_passes_where_it_was_not_tried_and_costs_what_was_recorded
    <<: *rule_test
    given:
      - *floor_of_one
      - *two_units
      - *no_quantiles
      - input: ref('profit_targeting', 'int_targeting__offers')
        format: csv
        rows: |
          arm,is_enabled,contact_cost,discount_amount,discount_rate,redemption_rate,discount_ratio
          coupon,true,0,10,0,1,0.4
      - input: ref('profit_targeting', 'targeting__scores')
        rows:
          - {unit_id: a, arm: coupon, p1: 0.25, v1: 80, tau: 10, is_tried: true}
          - {unit_id: b, arm: coupon, p1: 0.25, v1: 80, tau: 10, is_tried: false}
    expect:
      rows:
        - {unit_id: a, expected_cost: 1, expected_profit: 4, passes: true}
        - {unit_id: b, expected_cost: 1, expected_profit: 4, passes: false}

  - name: the_papers_advertisement_settings_cost_only_the_contact
    description: Unit a responds by buying more often, unit b also by spending more.
    <<: *rule_test
    given:
      - *floor_of_one
      - *two_units
      - *no_quantiles
      - input: ref('profit_targeting', 'int_targeting__offers')
        format: csv
        rows: |
          arm,is_enabled,contact_cost,discount_amount,discount_rate,redemption_rate
          letter,true,6,0,0,1
          catalogue,true,6,0,0,1
          banner,true,0,0,0,1
      - input: ref('profit_targeting', 'targeting__scores')
        rows:
          - {unit_id: a, arm: letter, p1: 0.25, v1: 80, tau: 10, is_tried: true}
          - {unit_id: a, arm: banner, p1: 0.25, v1: 80, tau: 10, is_tried: true}
          - {unit_id: b, arm: catalogue, p1: 0.25, v1: 96, tau: 14, is_tried: true}
          - {unit_id: b, arm: banner, p1: 0.25, v1: 96, tau: 14, is_tried: true}
    expect:
      rows:
        - {unit_id: a, arm: letter, expected_cost: 6, expected_profit: -1, passes: false}
        - {unit_id: a, arm: banner, expected_cost: 0, expected_profit: 5, passes: true}
        - {unit_id: b, arm: catalogue, expected_cost: 6, expected_profit: 1, passes: true}
        - {unit_id: b, arm: banner, expected_cost: 0, expected_profit: 7, passes: true}

  - name: the_papers_coupon_settings_pay_the_discount_on_conversion
    <<: *rule_test
    given:
      - *floor_of_one
      - *two_units
      - *no_quantiles
      - input: ref('profit_targeting', 'int_targeting__offers')
        format: csv
        rows: |
          arm,is_enabled,contact_cost,discount_amount,discount_rate,redemption_rate
          print_fixed,true,1,10,0,1
          online_fixed,true,0,10,0,1
          print_percent,true,1,0,0.25,1
          online_percent,true,0,0,0.25,1
      - input: ref('profit_targeting', 'targeting__scores')
        rows:
          - {unit_id: b, arm: print_fixed, p1: 0.25, v1: 96, tau: 14, is_tried: true}
          - {unit_id: b, arm: online_fixed, p1: 0.25, v1: 96, tau: 14, is_tried: true}
          - {unit_id: b, arm: print_percent, p1: 0.25, v1: 96, tau: 14, is_tried: true}
          - {unit_id: b, arm: online_percent, p1: 0.25, v1: 96, tau: 14, is_tried: true}
          - {unit_id: a, arm: online_percent, p1: 0.25, v1: 80, tau: 10, is_tried: true}
    expect:
      rows:
        - {unit_id: b, arm: print_fixed, expected_cost: 3.5, passes: true}
        - {unit_id: b, arm: online_fixed, expected_cost: 2.5, passes: true}
        - {unit_id: b, arm: print_percent, expected_cost: 7, passes: false}
        - {unit_id: b, arm: online_percent, expected_cost: 6, passes: true}
        - {unit_id: a, arm: online_percent, expected_cost: 5, passes: false}

  - name: the_roas_floor_is_inclusive_and_a_free_contact_needs_only_a_gain
    <<: *rule_test
    given:
      - *two_units
      - *no_quantiles
      - input: ref('profit_targeting', 'int_targeting__settings')
        rows:
          - {margin_rate: 0.5, min_roas: 2}
      - input: ref('profit_targeting', 'int_targeting__offers')
        format: csv
        rows: |
          arm,is_enabled,contact_cost,discount_amount,discount_rate,redemption_rate
          paid,true,2,0,0,1
          free,true,0,0,0,1
          withdrawn,false,0,0,0,1
      - input: ref('profit_targeting', 'targeting__scores')
        rows:
          - {unit_id: a, arm: paid, p1: 0.5, v1: 80, tau: 8, is_tried: true}
          - {unit_id: b, arm: paid, p1: 0.5, v1: 80, tau: 6, is_tried: true}
          - {unit_id: a, arm: free, p1: 0.5, v1: 80, tau: 1, is_tried: true}
          - {unit_id: b, arm: free, p1: 0.5, v1: 80, tau: 0, is_tried: true}
          - {unit_id: a, arm: withdrawn, p1: 0.5, v1: 80, tau: 99, is_tried: true}
    expect:
      rows:
        - {unit_id: a, arm: paid, roas: 2, passes: true}
        - {unit_id: b, arm: paid, roas: 1.5, passes: false}
        - {unit_id: a, arm: free, roas: null, passes: true}
        - {unit_id: b, arm: free, roas: null, passes: false}
