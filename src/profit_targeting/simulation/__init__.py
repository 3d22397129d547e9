"""A simulated experiment on real customers: Appendix B of Haupt and Lessmann (2003.06271)."""
