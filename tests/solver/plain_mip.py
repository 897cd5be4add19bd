"""The textbook path model in SCIP: a second opinion that shares nothing with the package."""

from itertools import combinations, pairwise

from ortools.linear_solver import pywraplp

from tests import brute


def optimum(r, h, *, continuous=False, integral=False):
    n, mip = len(r), pywraplp.Solver.CreateSolver("GLOP" if continuous else "SCIP")
    u = {edge: mip.Var(0, mip.infinity(), not continuous, "") for edge in combinations(range(n), 2)}
    for s, t in u:
        if r[s][t]:
            paths = brute.paths([[1] * n] * n, s, t, h)
            flows = [mip.Var(0, mip.infinity(), integral, "") for _ in paths]
            mip.Add(sum(flows) >= float(r[s][t]))
            load = {}
            for path, flow in zip(paths, flows, strict=True):
                for edge in pairwise(path):
                    load.setdefault((min(edge), max(edge)), []).append(flow)
            for edge, users in load.items():
                mip.Add(sum(users) <= u[edge])
    mip.Minimize(sum(u.values()))
    assert mip.Solve() == mip.OPTIMAL
    value = mip.Objective().Value()
    return value if continuous else round(value)
