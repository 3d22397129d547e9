models:
  - name: targeting__sessions
    description: One row per session, from the events before the run date.
    columns:
      - name: session_id
        data_type: string
        description: The session's key, made of the customer, its start and the user's session id.
      - name: customer_id
        data_type: string
        description: The customer.
      - name: source_session_id
        data_type: string
        description: The user's session id. Null for a session cut by idle time.
      - name: session_date
        data_type: date
        description: The day on which it began, in targeting_timezone.
      - name: started_at
        data_type: timestamp
        description: Its first event, in UTC.
      - name: ended_at
        data_type: timestamp
        description: Its last event, in UTC.
      - name: decided_at
        data_type: timestamp
        description: Its decision page view, in UTC. Null if it had fewer page views.
      - name: events
        data_type: bigint
        description: Its events, each duplicate counted once.
      - name: page_views
        data_type: bigint
        description: Its page views.
      - name: cart_adds
        data_type: bigint
        description: Its additions to the cart.
      - name: purchases
        data_type: bigint
        description: Its purchase events.
      - name: landing_page
        data_type: string
        description: The type of its first page.
      - name: channel
        data_type: string
        description: The channel of its first traffic source.
      - name: device
        data_type: string
        description: Its first device, in lower case.
