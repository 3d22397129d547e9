sources:
  - name: crm
    tables:
      - name: mailing
      - name: customers
      - name: opt_outs
