"""What a model version holds. Fitting writes it and scoring reads it."""
