models:
  - name: targeting__session_features
    description: One row per session that reached the decision page view, with what was known then.
    columns:
      - name: session_id
        data_type: string
        description: The session's key, made of the customer, its start and the user's session id.
      - name: customer_id
        data_type: string
        description: The customer.
      - name: decided_at
        data_type: timestamp
        description: The time of the decision page view, in UTC.
      - name: visits_7d
        data_type: double
        description: Visits begun in the last 7 days.
      - name: page_views_7d
        data_type: double
        description: Page views in the last 7 days.
      - name: abandoned_carts_7d
        data_type: double
        description: Visits that added to the cart in the last 7 days, less the orders in them; at least 0.
      - name: orders_7d
        data_type: double
        description: Orders in the last 7 days.
      - name: spend_7d
        data_type: double
        description: The value of orders in the last 7 days, less refunds.
      - name: visits_30d
        data_type: double
        description: Visits begun in the last 30 days.
      - name: page_views_30d
        data_type: double
        description: Page views in the last 30 days.
      - name: abandoned_carts_30d
        data_type: double
        description: Visits that added to the cart in the last 30 days, less the orders in them; at least 0.
      - name: orders_30d
        data_type: double
        description: Orders in the last 30 days.
      - name: spend_30d
        data_type: double
        description: The value of orders in the last 30 days, less refunds.
      - name: visits_90d
        data_type: double
        description: Visits begun in the last 90 days.
      - name: page_views_90d
        data_type: double
        description: Page views in the last 90 days.
      - name: abandoned_carts_90d
        data_type: double
        description: Visits that added to the cart in the last 90 days, less the orders in them; at least 0.
      - name: orders_90d
        data_type: double
        description: Orders in the last 90 days.
      - name: spend_90d
        data_type: double
        description: The value of orders in the last 90 days, less refunds.
      - name: item_views_30d
        data_type: double
        description: Items viewed in the last 30 days.
      - name: searches_30d
        data_type: double
        description: Searches in the last 30 days.
      - name: cart_adds_30d
        data_type: double
        description: Additions to the cart in the last 30 days.
      - name: checkouts_30d
        data_type: double
        description: Checkouts begun in the last 30 days.
      - name: views_per_visit_90d
        data_type: double
        description: Page views per visit in the last 90 days.
      - name: sale_view_share_90d
        data_type: double
        description: The share of page views in the last 90 days that were of sale pages.
      - name: orders_per_visit_90d
        data_type: double
        description: Orders per visit in the last 90 days.
      - name: mean_order_value_90d
        data_type: double
        description: Spend per order in the last 90 days.
      - name: max_order_value_90d
        data_type: double
        description: The largest order of the last 90 days.
      - name: discounted_orders_90d
        data_type: double
        description: Orders with a discount in the last 90 days.
      - name: days_since_first_visit
        data_type: double
        description: Days since the first event of the last 90 days.
      - name: days_since_visit
        data_type: double
        description: Days since the last event; at session grain, the last before this visit. Null after 90.
      - name: days_since_cart
        data_type: double
        description: Days since the last addition to the cart. Null after 90.
      - name: days_since_order
        data_type: double
        description: Days since the last order. Null after 90.
      - name: visit_events
        data_type: double
        description: Events of any type in the visit.
      - name: visit_page_views
        data_type: double
        description: Page views in the visit.
      - name: visit_checkout_views
        data_type: double
        description: Views of checkout pages in the visit.
      - name: visit_cart_views
        data_type: double
        description: Views of cart pages in the visit.
      - name: visit_search_views
        data_type: double
        description: Views of search pages in the visit.
      - name: visit_account_views
        data_type: double
        description: Views of account pages in the visit.
      - name: visit_sale_views
        data_type: double
        description: Views of sale pages in the visit.
      - name: visit_product_views
        data_type: double
        description: Views of product pages in the visit.
      - name: visit_category_views
        data_type: double
        description: Views of category pages in the visit.
      - name: visit_home_views
        data_type: double
        description: Views of home pages in the visit.
      - name: visit_other_views
        data_type: double
        description: Views of pages of another or no type in the visit.
      - name: visit_seconds
        data_type: double
        description: "Time on site: seconds from the visit's first event to its latest."
      - name: visit_seconds_per_view
        data_type: double
        description: Time on site per page view.
      - name: visit_clicks
        data_type: double
        description: Clicks in the visit.
      - name: visit_searches
        data_type: double
        description: Searches in the visit.
      - name: visit_item_views
        data_type: double
        description: Items viewed in the visit.
      - name: visit_mean_item_price
        data_type: double
        description: The mean value of the visit's view_item events.
      - name: visit_max_item_price
        data_type: double
        description: The highest value of the visit's view_item events.
      - name: visit_purchases
        data_type: double
        description: Purchase events in the visit, before the decision.
      - name: cart_adds
        data_type: double
        description: Additions to the cart in the visit.
      - name: cart_removals
        data_type: double
        description: Removals from the cart in the visit.
      - name: cart_items
        data_type: double
        description: Additions less removals in the visit; at least 0.
      - name: cart_value
        data_type: double
        description: The value added less the value removed in the visit; at least 0. Null without values.
      - name: cart_checkouts
        data_type: double
        description: Checkouts begun in the visit.
      - name: has_open_cart
        data_type: boolean
        description: Whether something was added to the cart since the last order, within 90 days.
      - name: landing_page
        data_type: string
        description: The type of the visit's first page.
      - name: channel
        data_type: string
        description: The channel of the visit's first traffic source.
      - name: device
        data_type: string
        description: The visit's first device, in lower case.
      - name: hour_of_day
        data_type: double
        description: The local hour in which the visit began, 0 to 23.
      - name: day_of_week
        data_type: double
        description: The local weekday on which the visit began, 1 (Monday) to 7.
      - name: is_weekend
        data_type: boolean
        description: Whether the visit began on a local Saturday or Sunday.
