"""Parts of the build, for tests that need no fit and no export."""

WHAT_IF = ("run", "--select", "tag:targeting_what_if,+targeting__profit_report")
DECIDE = (
    *WHAT_IF,
    "int_targeting__todays_log",
    "targeting__decision_log",
    "targeting__profit_summary",
)
NO_RANDOMNESS = {"targeting_holdout_rate": 0, "targeting_explore_rate": 0}
