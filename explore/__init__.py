"""Sweeps, proofs and reports on the conjectures of Kabadi and Nair."""

__version__ = "0.1.0"
