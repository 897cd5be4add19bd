"""Slow, plain answers that share no code with the package."""

from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, pairwise


def paths(u, s, t, h):
    """Every simple path of at most h edges of positive capacity."""

    def extend(path):
        if path[-1] == t:
            yield path
        elif len(path) <= h:
            for v in range(len(u)):
                if v not in path and u[path[-1]][v] > 0:
                    yield from extend((*path, v))

    return list(extend((s,)))


def _edges(path):
    return {(min(edge), max(edge)) for edge in pairwise(path)}


def _plain(matrix):
    return matrix.tolist() if hasattr(matrix, "tolist") else matrix


def flow(u, s, t, h):
    """The maximum fractional flow: a simplex tableau in fractions, with Bland's rule."""
    u = _plain(u)
    columns = [_edges(path) for path in paths(u, s, t, h)]
    edges = sorted(set().union(*columns))
    columns += [{edge} for edge in edges]
    rows = [[int(e in column) for column in columns] + [u[e[0]][e[1]]] for e in edges]
    basis = list(range(len(columns) - len(edges), len(columns)))
    gains = [1] * (len(columns) - len(edges)) + [0] * (len(edges) + 1)
    while (j := next((j for j, gain in enumerate(gains[:-1]) if gain > 0), None)) is not None:
        ratios = [(Fraction(r[-1], r[j]), basis[i], i) for i, r in enumerate(rows) if r[j] > 0]
        i = min(ratios)[2]
        if rows[i][j] != 1:
            rows[i] = [Fraction(x, rows[i][j]) for x in rows[i]]
        basis[i] = j
        for row in [*rows[:i], *rows[i + 1 :], gains]:
            if factor := row[j]:
                row[:] = [x - factor * y for x, y in zip(row, rows[i], strict=True)]
    return Fraction(-gains[-1])


def integral_flow(u, s, t, h):
    """The maximum flow in whole units, by trying every packing of paths."""
    u = _plain(u)
    columns = [_edges(path) for path in paths(u, s, t, h)]
    edges = sorted(set().union(*columns))

    @cache
    def most(j, room):
        if j == len(columns):
            return 0
        less = tuple(x - (edge in columns[j]) for x, edge in zip(room, edges, strict=True))
        return max(most(j + 1, room), 1 + most(j, less) if min(less) >= 0 else 0)

    return most(0, tuple(u[a][b] for a, b in edges))


def serves(u, r, h, flow=flow):
    pairs = combinations(range(len(r)), 2)
    return all(flow(u, s, t, h) >= r[s][t] for s, t in pairs if r[s][t])


def optimum(r, h, flow=flow):
    """The least cost of an integer network, by trying every multigraph. For about five nodes."""
    r = _plain(r)
    n, pi = len(r), [max(row) for row in r]
    cost = (sum(pi) + 1) // 2
    while True:
        for edges in combinations_with_replacement(combinations(range(n), 2), cost):
            u = [[0] * n for _ in range(n)]
            for a, b in edges:
                u[a][b] = u[b][a] = u[a][b] + 1
            if all(sum(u[v]) >= pi[v] for v in range(n)) and serves(u, r, h, flow):
                return cost
        cost += 1
