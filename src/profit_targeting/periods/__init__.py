"""Which past decisions may be compared with each other, where no propensities say so."""
