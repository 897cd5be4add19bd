"""One run of CP-SAT, within a budget, that `stop` and Ctrl-C can end."""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from math import ceil, inf
from time import monotonic
from typing import NamedTuple

from ortools.sat.python import cp_model

from solver.cpsat.model import Model
from solver.matrices import Matrix, Stop

_POLL_SECONDS = 0.05
# Building and checking cost no deterministic time, so each run is charged at least this.
_LEAST_EFFORT = 0.002


@dataclass
class Budget:
    """A deadline on the monotonic clock, and the deterministic time that is left."""

    deadline: float
    effort: float
    workers: int
    stop: Stop

    def spent(self) -> bool:
        return self.effort <= 0 or monotonic() >= self.deadline or self.stop()


class Answer(NamedTuple):
    """The best network of the model, and the cost that CP-SAT says none is below."""

    network: Matrix | None
    bound: float


def run(model: Model, budget: Budget, *, plain: float | None = None) -> Answer:
    """Solve by CP-SAT's own search; or, for up to `plain` effort, in order and without an LP."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    # Its own handler would replace Python's, and aborts the process off the main thread.
    parameters.catch_sigint_signal = False
    parameters.num_workers = budget.workers if plain is None else 1
    parameters.max_deterministic_time = min(budget.effort, plain or inf)
    parameters.max_time_in_seconds = max(0, budget.deadline - monotonic())
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    if plain is not None:
        parameters.linearization_level = 0
        parameters.search_branching = cp_model.FIXED_SEARCH

    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model.cp)
        try:
            while not (ended := bool(wait([solving], _POLL_SECONDS).done)) and not budget.spent():
                pass
        finally:
            # A request that comes before the search has begun is lost, so it is repeated.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    status = solving.result()
    if status == cp_model.MODEL_INVALID:
        raise OverflowError(f"CP-SAT refuses the model: {model.cp.validate():.200}")
    budget.effort -= max(solver.deterministic_time, _LEAST_EFFORT)
    if status == cp_model.INFEASIBLE:
        return Answer(None, inf if ended else 0)
    solution = list(solver.response_proto.solution)
    network = model.variables.matrix(solution) if solution else None
    # Costs are below 2⁵³, so the float is exact.
    return Answer(network, ceil(solver.best_objective_bound - 1e-6))
