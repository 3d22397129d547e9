anchors:
  - &profit_columns
    - name: run_date
      data_type: date
      description: The day that the list is for.
    - name: arm
      data_type: string
      description: The offer. Null in targeting__profit_summary.
    - name: contacts
      data_type: bigint
      description: Contacts on the list, exploration included.
    - name: incremental_margin
      data_type: double
      description: The sum over the list.
    - name: expected_cost
      data_type: double
      description: The sum over the list.
    - name: spend_lower
      data_type: double
      description: >
        The lower end of a 90% range for the spend, from chance and the model's error. Run date
        only.
    - name: spend_upper
      data_type: double
      description: The upper end of that range.
    - name: expected_profit
      data_type: double
      description: >
        The model's sum over the list. It is no forecast: quote backtest_profit.
    - name: expected_roas
      data_type: double
      description: Incremental margin over expected cost.
    - name: backtest_profit
      data_type: double
      description: >
        The figure to quote: the model's sum, corrected by the backtest. Run date only, and null
        where too few past customers stand behind it.
    - name: backtest_profit_lower
      data_type: double
      description: The lower end of its 95% interval.
    - name: backtest_profit_upper
      data_type: double
      description: The upper end of its 95% interval.
    - name: fixed_cost
      data_type: double
      description: The fixed cost of the offers that have contacts that day.
    - name: expected_profit_after_fixed_cost
      data_type: double
      description: Expected profit less the fixed cost.
    - name: measured_contacts
      data_type: bigint
      description: The randomised contacts whose window has closed. Null until there is an outcome.
    - name: realised_cost
      data_type: double
      description: >
        What the measured contacts cost: recorded discounts, or else the logged terms.
    - name: realised_profit
      data_type: double
      description: Their incremental profit, measured against the controls, before fixed costs.
    - name: realised_profit_lower
      data_type: double
      description: The lower end of its 95% interval.
    - name: realised_profit_upper
      data_type: double
      description: The upper end of its 95% interval.
    - name: realised_roas
      data_type: double
      description: Measured incremental margin over measured cost.
    - name: cumulative_realised_cost
      data_type: double
      description: >
        What the measured contacts cost up to this day: recorded discounts, or else the logged
        terms.
    - name: cumulative_realised_profit
      data_type: double
      description: >
        Their incremental profit up to this day, measured against the controls, before fixed costs.
    - name: cumulative_realised_profit_lower
      data_type: double
      description: The lower end of its 95% interval.
    - name: cumulative_realised_profit_upper
      data_type: double
      description: The upper end of its 95% interval.
    - name: cumulative_realised_roas
      data_type: double
      description: Measured incremental margin over measured cost up to this day.
    - name: cumulative_expected_profit
      data_type: double
      description: Expected profit over the measured days up to this one.
    - name: uncapped_backtest_profit
      data_type: double
      description: backtest_profit with very large orders counted in full.
    - name: is_backtest_provisional
      data_type: boolean
      description: Whether more than a tenth of the rows behind backtest_profit may still be refunded.
    - name: uncapped_realised_profit
      data_type: double
      description: realised_profit with very large orders counted in full.
    - name: cumulative_uncapped_realised_profit
      data_type: double
      description: The same up to this day.
    - name: is_realised_provisional
      data_type: boolean
      description: Whether the day is so recent that refunds may still change its realised profit.

models:
  - name: targeting__profit_report
    description: >
      One row per day and offer, up to the run date: what was expected and, once the outcomes are
      in, what was measured.
    columns: *profit_columns

  - name: targeting__profit_summary
    description: >
      The profit report with all offers together, one row per day. Intervals do not add up over
      offers, so take totals from here.
    columns: *profit_columns
