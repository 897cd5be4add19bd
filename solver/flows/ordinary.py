"""Maximum flow with no hop limit."""

from collections import deque
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow

from solver.errors import DisagreementError
from solver.flows.flow import Paths
from solver.matrices import Matrix


class OrdinaryFlows:
    """Flows in one network by OR-Tools' push-relabel, which works in integers throughout."""

    def __init__(self, u: Matrix) -> None:
        self.n = len(u)
        self.tails, self.heads = u.nonzero()
        self.capacities = u[self.tails, self.heads]
        self.graph = SimpleMaxFlow()
        self.arcs = self.graph.add_arcs_with_capacity(self.tails, self.heads, self.capacities)
        # It knows only the nodes up to the last one with an arc.
        self.graph.add_arc_with_capacity(0, self.n - 1, 0)

    def cut(self, s: int, t: int) -> tuple[int, NDArray[np.bool_]]:
        """The maximum flow, and which nodes are on the side of s in a cut of that capacity."""
        status = self.graph.solve(s, t)
        side = np.zeros(self.n, dtype=bool)
        side[self.graph.get_source_side_min_cut()] = True
        value = int(self.capacities[side[self.tails] & ~side[self.heads]].sum())
        if status != SimpleMaxFlow.OPTIMAL or value != self.graph.optimal_flow():
            raise DisagreementError("a maximum flow differs from its minimum cut")
        return value, side

    def paths(self, s: int, t: int) -> Paths:
        """The flow of the last cut(s, t) as paths, the shortest first."""
        amounts = self.graph.flows(self.arcs)
        used = amounts.nonzero()
        moved: list[dict[int, int]] = [{} for _ in range(self.n)]
        for a, b, amount in np.column_stack([self.tails, self.heads, amounts])[used].tolist():
            opposite = moved[b].pop(a, 0)
            if amount > opposite:
                moved[a][b] = amount - opposite
            elif amount < opposite:
                moved[b][a] = opposite - amount
        paths: Paths = []
        while path := _fewest_edges(moved, s, t):
            amount = min(moved[a][b] for a, b in pairwise(path))
            paths.append((amount, tuple(path)))
            for a, b in pairwise(path):
                moved[a][b] -= amount
                if not moved[a][b]:
                    del moved[a][b]
        return paths


def _fewest_edges(moved: list[dict[int, int]], s: int, t: int) -> list[int]:
    parent, queue = {s: s}, deque([s])
    while queue and t not in parent:
        a = queue.popleft()
        for b in moved[a]:
            if b not in parent:
                parent[b] = a
                queue.append(b)
    path = [t] if t in parent else []
    while path and path[-1] != s:
        path.append(parent[path[-1]])
    return path[::-1]
