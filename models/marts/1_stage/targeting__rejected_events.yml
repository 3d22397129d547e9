models:
  - name: targeting__rejected_events
    description: One row per event of the source that was set aside. It has no key, since such events may be alike in every column.
    columns:
      - name: reason
        data_type: string
        description: no_customer, placeholder_id, no_consent or unreadable_time.
      - name: customer_id
        data_type: string
        description: The customer, if there is one.
      - name: event_at
        data_type: string
        description: The time as it was written.
      - name: event_name
        data_type: string
        description: The user's name of the event, in lower case.
      - name: event_id
        data_type: string
        description: The event's id, if it has one.
      - name: placeholder
        data_type: string
        description: What stands in place of a customer's id, such as undefined.
