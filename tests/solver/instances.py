"""Small builders of matrices."""

import numpy as np


def from_edges(n, edges):
    """Capacities from [a, b, capacity], with nodes numbered from 1."""
    u = np.zeros((n, n), dtype=np.int64)
    for a, b, capacity in edges:
        u[a - 1, b - 1] = u[b - 1, a - 1] = capacity
    return u


def random_matrix(rng, n, most, density=1.0):
    upper = np.triu(rng.integers(1, most + 1, (n, n)) * (rng.random((n, n)) < density), 1)
    return upper + upper.T
