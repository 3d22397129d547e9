models:
  - name: int_targeting__events
    description: Every accepted event once, loaded in whole UTC days.
  - name: int_targeting__spellings
    description: The one spelling of each e-mail address that some input writes with capitals.
  - name: int_targeting__logins
    description: Each device and a customer who logged in on it, from when, and whether they were the first.
  - name: int_targeting__logged_decisions
    description: What earlier nights decided, with each customer in today's spelling.
