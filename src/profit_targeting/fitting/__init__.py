"""From a campaign table to a stored model version."""
