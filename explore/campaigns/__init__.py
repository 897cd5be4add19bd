"""Sweeps, proofs and thresholds: which chunks to run, and what their outcomes add up to."""
