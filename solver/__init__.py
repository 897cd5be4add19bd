"""The mathematics of hop-constrained network synthesis."""
