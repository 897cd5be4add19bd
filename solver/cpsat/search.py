"""Minimise the cost with CP-SAT, adding what the model lacks until its network is a solution."""

from dataclasses import dataclass, replace
from math import inf
from time import monotonic

import numpy as np

from solver import matrices
from solver.cpsat.model import Model
from solver.cpsat.run import Budget, run
from solver.cuts import broken_inequalities
from solver.errors import DisagreementError, InputError
from solver.flows.flow import UndecidedError
from solver.limits import MAX_SEARCH_NODES
from solver.matrices import Matrix, Stop, never
from solver.theorems.unlimited import component_bound
from solver.verification import serves, unserved

# Flows enter the model at once up to this many variables, and then only when they fail.
_FLOW_VARIABLES = 30_000
# Ordered search without an LP is far quicker on small values, and hopeless on large ones.
_PLAIN_MOST_VALUE = 40
_PLAIN_EFFORT = 1.0


@dataclass(frozen=True)
class Attempt:
    """A network that was verified exactly, and a lower bound that is only CP-SAT's word."""

    network: Matrix | None
    claimed_bound: int


def minimise(
    r: Matrix,
    h: int,
    *,
    integral: bool = False,
    start: Matrix | None = None,
    at_least: int | None = None,
    at_most: int | None = None,
    seconds: float | None = None,
    effort: float | None = None,
    workers: int = 1,
    stop: Stop = never,
) -> Attempt:
    """The cheapest integer network for r that CP-SAT finds, of cost `at_most` or less.

    `start` is a network that serves r, returned if nothing cheaper is found. `at_least` is a known
    lower bound. `effort` limits CP-SAT's deterministic time, and `seconds` the real time.

    >>> attempt = minimise(matrices.dominant([2, 2, 2, 2, 2]), 3)
    >>> matrices.cost(attempt.network), attempt.claimed_bound
    (6, 6)
    """
    if len(r) > MAX_SEARCH_NODES:
        raise InputError(f"CP-SAT takes at most {MAX_SEARCH_NODES} nodes, not {len(r)}.")
    h = min(h, len(r) - 1)
    deadline = inf if seconds is None else monotonic() + seconds
    budget = Budget(deadline, inf if effort is None else effort, workers, stop)
    # Nodes with small π are decided first: they have few choices, and fail soonest.
    order = np.argsort(r.max(axis=1), kind="stable")
    low = max(component_bound(r), at_least or 0)
    # A star at the largest node always serves, and for h = 1 so does r itself.
    high = matrices.cost(r) if h == 1 else int(r.max(axis=1).sum() - r.max())
    high = max(low, high) if at_most is None else min(max(low, high), at_most)
    search = _Search(_permuted(r, order), h, integral, low, high)
    if start is not None and (at_most is None or matrices.cost(start) <= at_most):
        if not serves(start, r, h, integral=integral):
            raise DisagreementError("CP-SAT's starting network does not serve the requirements")
        search.keep(_permuted(start, order))

    if integral or h <= 3 or h == len(r) - 1:
        bound = search.close(budget, by_flows=True)
    else:
        # Integral flows find good networks fast, but their bound says nothing of fractional ones.
        share = replace(budget, deadline=(monotonic() + deadline) / 2, effort=budget.effort / 2)
        search.close(share, by_flows=True)
        budget.effort = budget.effort / 2 + share.effort
        bound = search.close(budget, by_flows=False)
    best = search.best
    return Attempt(None if best is None else _permuted(best, np.argsort(order)), bound)


def _permuted(matrix: Matrix, order: Matrix) -> Matrix:
    return np.ascontiguousarray(matrix[order[:, None], order])


class _Search:
    """The best network so far. Only costs from `low` to `high` are still of interest."""

    def __init__(self, r: Matrix, h: int, integral: bool, low: int, high: int) -> None:
        self.r, self.h, self.integral, self.low, self.high = r, h, integral, low, high
        self.best: Matrix | None = None

    def keep(self, u: Matrix) -> None:
        self.best, self.high = u, min(self.high, matrices.cost(u) - 1)

    def close(self, budget: Budget, *, by_flows: bool) -> int:
        """Search with integral flows, or with length inequalities. Returns the claimed bound."""
        low = self.low
        if low > self.high or budget.spent():
            return low
        model = Model(self.r, self.h, low, self.high)
        if by_flows:
            self._add_flows(model, np.argwhere(np.triu(self.r)).tolist(), budget)
        plain = _PLAIN_EFFORT if self.r.max() <= _PLAIN_MOST_VALUE else None
        hinted = plain is not None
        while low <= self.high and not budget.spent():
            model.narrow(low, self.high)
            if plain is None and self.best is not None and not hinted:
                model.hint(self.best)
                hinted = True
            u, bound = run(model, budget, plain=plain)
            low = int(min(max(low, bound), self.high + 1))
            if u is None and plain is None:
                break
            if u is None:
                plain, hinted = None, False
                continue
            try:
                self._examine(model, u, budget, by_flows)
            except UndecidedError:
                break
        return low

    def _examine(self, model: Model, u: Matrix, budget: Budget, by_flows: bool) -> None:
        """Keep the network if it serves, and otherwise add to the model what rules it out."""
        r, h = self.r, self.h
        # A network that comes just at the deadline still gets a moment for its check.
        grace = monotonic() + 0.5

        def stop() -> bool:
            return monotonic() > grace and budget.spent()

        failed = [[s, t] for s, t, _ in unserved(u, r, h, integral=self.integral, stop=stop)]
        if not failed:
            self.keep(u)
        elif not by_flows:
            for row in broken_inequalities(model.variables, u, r, h, budget.spent):
                model.add(row)
        elif any((s, t) in model.pairs for s, t in failed):
            raise DisagreementError("CP-SAT gave a network that fails its check")
        else:
            self._add_flows(model, failed, budget)

    def _add_flows(self, model: Model, pairs: list[list[int]], budget: Budget) -> None:
        pi = self.r.max(axis=1)
        pairs.sort(key=lambda pair: pi[pair].min() - self.r[pair[0], pair[1]])
        size = len(pi) * (2 + max(0, self.h - 2) * len(pi))
        for s, t in pairs[: max(1, _FLOW_VARIABLES // size)]:
            if budget.spent():
                return
            model.add_flow(s, t)
