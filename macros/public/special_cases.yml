macros:
  - name: rule_without_contact_cost
    description: Whether a fixed coupon pays, where contacts are free.
    arguments:
      - name: p0
        type: string
        description: The probability of buying, or staying, without the offer.
      - name: p1
        type: string
        description: The probability of buying, or staying, with the offer.
      - name: v0
        type: string
        description: A buyer's mean basket without the offer.
      - name: v1
        type: string
        description: A buyer's mean basket with the offer.
      - name: margin_rate
        type: string
        description: The share of revenue that is gross profit.
      - name: discount_amount
        type: string
        description: The fixed amount paid to each contact who buys or stays.

  - name: rule_for_percentage_coupon
    description: Whether a percentage coupon pays, where contacts are free.
    arguments:
      - name: tau
        type: string
        description: The effect on revenue.
      - name: p1
        type: string
        description: The probability of buying, or staying, with the offer.
      - name: v1
        type: string
        description: A buyer's mean basket with the offer.
      - name: margin_rate
        type: string
        description: The share of revenue that is gross profit.
      - name: discount_rate
        type: string
        description: The share of the basket taken off.

  - name: rule_for_percentage_coupon_without_basket_effect
    description: >
      Whether a percentage coupon pays, where contacts are free and baskets do not change.
    arguments:
      - name: p0
        type: string
        description: The probability of buying, or staying, without the offer.
      - name: p1
        type: string
        description: The probability of buying, or staying, with the offer.
      - name: margin_rate
        type: string
        description: The share of revenue that is gross profit.
      - name: discount_rate
        type: string
        description: The share of the basket taken off.

  - name: rule_for_catalogue
    description: Whether a contact pays, where there is no discount.
    arguments:
      - name: tau
        type: string
        description: The effect on revenue.
      - name: margin_rate
        type: string
        description: The share of revenue that is gross profit.
      - name: contact_cost
        type: string
        description: The cost of one contact.

  - name: rule_for_known_value
    description: Whether a contact pays, where there is no discount and the value is known.
    arguments:
      - name: p0
        type: string
        description: The probability of buying, or staying, without the offer.
      - name: p1
        type: string
        description: The probability of buying, or staying, with the offer.
      - name: value
        type: string
        description: What the customer is worth, with or without the offer.
      - name: margin_rate
        type: string
        description: The share of revenue that is gross profit.
      - name: contact_cost
        type: string
        description: The cost of one contact.

  - name: churn_p0
    description: The probability of staying without the offer.
    arguments:
      - name: churn_rate
        type: string
        description: The probability of planning to leave.

  - name: churn_p1
    description: The probability of staying with the offer.
    arguments:
      - name: churn_rate
        type: string
        description: The probability of planning to leave.
      - name: save_rate
        type: string
        description: The probability that the offer keeps someone who plans to leave.
      - name: provoke_rate
        type: string
        description: The probability that it drives away someone who did not. Default 0.

  - name: churn_profit
    description: The expected profit of one retention offer. The value is margin.
    arguments:
      - name: churn_rate
        type: string
        description: The probability of planning to leave.
      - name: save_rate
        type: string
        description: The probability that the offer keeps someone who plans to leave.
      - name: value
        type: string
        description: What the customer is worth, with or without the offer.
      - name: discount_amount
        type: string
        description: The fixed amount paid to each contact who buys or stays.
      - name: contact_cost
        type: string
        description: The cost of one contact.
      - name: provoke_rate
        type: string
        description: The probability that it drives away someone who did not. Default 0.

  - name: churn_profit_from_effect
    description: The same profit from the effect on staying. The value is margin.
    arguments:
      - name: effect
        type: string
        description: The change in the probability of staying.
      - name: p1
        type: string
        description: The probability of buying, or staying, with the offer.
      - name: value
        type: string
        description: What the customer is worth, with or without the offer.
      - name: discount_amount
        type: string
        description: The fixed amount paid to each contact who buys or stays.
      - name: contact_cost
        type: string
        description: The cost of one contact.

  - name: churn_campaign_profit
    description: The profit of a whole retention campaign.
    arguments:
      - name: customers
        type: string
        description: The number of customers.
      - name: fraction_targeted
        type: string
        description: The share of them that is contacted.
      - name: profit_per_contact
        type: string
        description: The mean profit of a contact.
      - name: fixed_cost
        type: string
        description: The campaign's fixed cost. Default 0.
