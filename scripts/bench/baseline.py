"""What a researcher would write first: one CP-SAT model with an integer variable for each path."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

from ortools.sat.python import cp_model


@dataclass(frozen=True)
class Timing:
    """`cost` is None if the time ran out, and then `seconds` is a lower bound."""

    seconds: float
    cost: int | None


def solve(r: Sequence[Sequence[int]], h: int, *, minimise: bool, seconds: float) -> Timing:
    """Build and solve, with the cost either minimised or fixed at the bound."""
    began = time.perf_counter()
    n, pi = len(r), [max(row) for row in r]
    model = cp_model.CpModel()
    u = {edge: model.new_int_var(0, max(pi), "") for edge in combinations(range(n), 2)}
    for v in range(n):
        model.add(sum(x for edge, x in u.items() if v in edge) >= pi[v])
    for s, t in u:
        if not r[s][t]:
            continue
        others = [v for v in range(n) if v not in (s, t)]
        flows, loads = [], defaultdict(list)
        for inner in (p for length in range(h) for p in permutations(others, length)):
            flows.append(model.new_int_var(0, r[s][t], ""))
            for a, b in pairwise((s, *inner, t)):
                loads[min(a, b), max(a, b)].append(flows[-1])
        model.add(sum(flows) == r[s][t])
        for edge, load in loads.items():
            model.add(sum(load) <= u[edge])
    if minimise:
        model.minimize(sum(u.values()))
    else:
        model.add(sum(u.values()) == (sum(pi) + 1) // 2)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solved = solver.solve(model) == cp_model.OPTIMAL
    cost = sum(map(solver.value, u.values())) if solved else None
    return Timing(time.perf_counter() - began, cost)
