"""Health checks that look at every feature. The others are SQL."""
