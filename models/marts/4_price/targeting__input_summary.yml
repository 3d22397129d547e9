models:
  - name: targeting__input_summary
    description: >
      What became of every row of every input tonight. For each input, the rows that were used,
      merged, set aside or unmatched add up to those that were read, and so does the orders' money.
    columns:
      - name: input_name
        data_type: string
        description: The input's var without its prefix, such as orders.
      - name: fate
        data_type: string
        description: >
          One of read, used, merged, set_aside, unmatched and note. A note is not part of the sum.
      - name: reason
        data_type: string
        description: Why, in plain words. The wording may change between releases.
      - name: row_count
        data_type: bigint
        description: The rows with this fate and reason. Null for a note that counts nothing.
      - name: amount
        data_type: double
        description: For orders, the money in those rows, in the shop's currency.
      - name: example
        data_type: string
        description: An id or a value from one of those rows.
