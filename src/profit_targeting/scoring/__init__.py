"""From a stored model version to tables."""
