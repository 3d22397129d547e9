models:
  - name: stg_targeting__events
    description: The events of either layout under our names and types.
  - name: stg_targeting__assignments
    description: The user's assignments before the run date, checked. Empty where there are none.
  - name: stg_targeting__order_rows
    description: Each row of targeting_orders, or each purchase and refund event, with its order and its fate.
  - name: stg_targeting__orders
    description: One row per order or refund before the run date. An order is a number and a customer.
  - name: stg_targeting__demo_plan
    description: The demo shop's dates and folder, and the earlier lists that it has to play.
