"""The kinds of customer that never had a chance of an arm."""
