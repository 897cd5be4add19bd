"""Check proofs and counterexamples of hop-synthesis:  python3 checker.py PATH...

This file stands alone: Python 3.11+, the standard library, integers only. docs/certificates.md
gives the rules and docs/mathematics.md proves that they suffice. Nodes count from 0 in here.
"""

import gzip
import json
import os
import signal
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import accumulate, combinations, count, islice, pairwise
from operator import add, itemgetter, mul, sub
from typing import Any

MAX_NODES, MAX_NUMBER, MAX_GADGETS, MAX_GAP = 32, 10**100, 4_000_000, 64
MAX_LINE, MAX_TEXT, MAX_BRACKETS = 4 << 20, 64 << 20, 3_000_000
FLOWS = {False: "fractional", True: "fractional or integral"}
UNKNOWN = "not a certificate of format version 1"
RUN_FILES = ("manifest.json", "summary.json", "log.jsonl", "disagreement.json")
Matrix = list[list[int]]
Inequality = tuple[int, list[int], list[int]]
Tick = Callable[[], object]


class Fault(Exception):
    """The certificate establishes nothing. The message names the first cause."""


def require(condition: object, cause: str) -> None:
    if not condition:
        raise Fault(cause)


def number(value: Any, what: str, low: int = 0, high: int = MAX_NUMBER) -> int:
    if type(value) is not int or not low <= value <= high:
        raise Fault(f"{what} must be an integer from {low} to {high:.9g}")
    return value


def items(value: Any, what: str, size: int | None = None) -> list[Any]:
    if type(value) is not list or size not in (None, len(value)):
        raise Fault(f"{what} must be a list" + (f" of length {size}" if size else ""))
    return value


def numbers(value: Any, what: str, size: int | None = None) -> list[int]:
    if set(map(type, items(value, what, size))) - {int} or min(value, default=0) < 0:
        raise Fault(f"{what} must hold only integers, none negative")
    number(max(value, default=0), f"an entry of {what}")
    return list(value)


def nodes(value: Any, what: str, n: int, size: int | None = None) -> list[int]:
    found = [number(v, f"a node of {what}", 1, n) - 1 for v in items(value, what, size)]
    require(len(set(found)) == len(found), f"{what} repeats a node")
    return found


def vector(value: Any, what: str, most: int) -> list[int]:
    pi = numbers(value, what)
    require(2 <= len(pi) <= most, f"{what} must have 2 to {most} entries")
    require(pi == sorted(pi)[::-1] and pi[0] == pi[1], f"{what} needs pi_1 = pi_2 >= pi_3 >= ...")
    return pi


def fields(value: Any, what: str, keys: str) -> list[Any]:
    if type(value) is not dict or value.keys() != set(keys.split()):
        raise Fault(f"{what} must be an object with exactly the keys: {keys}")
    return [value[key] for key in keys.split()]


def square(triangle: list[int], n: int) -> Matrix:
    rows, entries = list[list[int]](), iter(triangle)
    for i in range(n):
        rows.append([*map(itemgetter(i), rows), 0, *islice(entries, n - i - 1)])
    return rows


def short_flow(u: Matrix, s: int, t: int, h: int) -> int:
    """The maximum s-t flow on paths of at most min(h, 3) edges: the edge st, and Edmonds-Karp
    on the layered graph s -> a -> b' -> t, in which b' has the number n + b."""
    n, flow, room = len(u), u[s][t], defaultdict[int, Counter[int]](Counter)
    inner = [a for a in range(n) if a not in (s, t) and h >= 2]
    for a in inner:
        room[s][a] = room[a][n + a] = u[s][a]
        room[a].update({n + b: u[a][b] for b in inner if h >= 3 and u[a][b]})
        room[n + a][t] = u[a][t]
    while True:
        queue, path = [s], {s: [s]}
        for a in queue:
            for b, left in room[a].items():
                if left and b not in path:
                    path[b] = [*path[a], b]
                    queue.append(b)
        if t not in path:
            return flow
        flow += (step := min(room[a][b] for a, b in pairwise(path[t])))
        for a, b in pairwise(path[t]):
            room[a][b], room[b][a] = room[a][b] - step, room[b][a] + step


def doubtful_pairs(u: Matrix, pi: list[int], h: int) -> Iterator[tuple[int, int]]:
    """The pairs that a quick matching does not serve, which saves most calls of short_flow.
    It matches units of the edges sa to units of the edges bt, using each a -> b' at most once."""
    width = max(1, min(32, max(map(max, u))))  # bits for each edge; any more units go unused
    edge = [((1 << width) - 1) << width * a for a in range(len(u))]
    unary = [[((1 << min(c, width)) - 1) << width * a for a, c in enumerate(row)] for row in u]
    units = list(map(sum, unary))
    near = [sum(bits for bits, c in zip(edge, row, strict=True) if c) for row in u]
    free, holder = 0, dict[int, int]()  # a unit of sa is free, or held by b, or else on s-a-t

    def feed(b: int, asked: list[int]) -> bool:
        """Give b one more unit: a free one, or one from a node that can be fed another."""
        nonlocal free
        if (unit := (free & unused[b]).bit_length() - 1) >= 0:
            free ^= 1 << unit
        else:
            asked.append(b)
            rest = supply & unused[b]
            while (unit := rest.bit_length() - 1) >= 0:
                rest ^= 1 << unit
                if (other := holder.get(unit, unit // width)) not in asked and feed(other, asked):
                    unused[other] ^= edge[unit // width]
                    break
            else:
                return False
        holder[unit], unused[b] = b, unused[b] ^ edge[unit // width]
        return True

    for s, t in combinations(range(len(u)), 2):
        both = units[s] & units[t] if h >= 2 else 0
        supply, demand = units[s] ^ unary[s][t], units[t] ^ unary[t][s] ^ both
        flow, free, unused, holder = u[s][t] + both.bit_count(), supply ^ both, near[:], {}
        while h >= 3 and demand and feed((top := demand.bit_length() - 1) // width, []):
            flow, demand = flow + 1, demand ^ (1 << top)
        if flow < pi[t]:
            yield s, t


def is_integral(routes: Any) -> bool:
    return {number(items(r, "a route", 4)[2], "q", 1) for r in items(routes, "routes")} <= {1}


def check_serves(u: Matrix, pi: list[int], h: int, routes: list[Any]) -> None:
    """`routes` has been through is_integral, which checks their shape and each q."""
    routed = set()
    for first, second, q, paths in routes:
        s, t = nodes([first, second], "a route", len(u))
        name, sent, load = f"the route of pair {first}-{second}", 0, Counter[tuple[int, int]]()
        require(s < t and (s, t) not in routed, f"{name} is reversed or repeated")
        routed.add((s, t))
        for path in items(paths, name):
            sent += number((items(path, "a path") or [0])[0], "a path's amount", 1)
            walk = nodes([first, *path[1:], second], "a path", len(u))
            require(len(walk) - 1 <= h, f"{name} has a path of more than h edges")
            for a, b in pairwise(walk):
                load[min(a, b), max(a, b)] += path[0]
        require(sent >= q * pi[t], f"{name} sends too little")
        require(all(x <= q * u[a][b] for (a, b), x in load.items()), f"{name} exceeds a capacity")
    for s, t in doubtful_pairs(u, pi, h):
        if (s, t) not in routed and (flow := short_flow(u, s, t, h)) < pi[t]:
            raise Fault(f"pair {s + 1}-{t + 1} gets {flow} of {pi[t]} within {min(h, 3)} hops")


def needed_cases(n: int, positions: range, floor: int, gaps: bytearray) -> Iterator[list[int]]:
    """A family's needed cases, in order. `gaps` holds d_2, ..., d_n of one gadget after another."""

    @cache
    def within(k: int, d: int) -> int:  # the gadgets, one bit each, whose gap k is at most d
        return int(b"0" + gaps[k - 2 :: n - 1].translate(b"1" * (d + 1) + b"0" * (255 - d)), 2)

    done = {n: within(n, MAX_GAP)}  # the gadgets with no gap after position k
    for k in range(n, 2, -1):
        done[k - 1] = done[k] & within(k, 0)

    def extend(k: int, prefix: list[int], fitting: int) -> Iterator[list[int]]:
        if k > n:
            pi = list(accumulate(reversed(prefix), initial=floor))[:0:-1]
            if sum(pi, pi[0]) % 2 == 0 or pi[0] == pi[-1]:
                yield [pi[0], *pi]
            return
        if k in positions and not fitting & done[k]:
            raise Fault(f"no gadget has gap {k} alone, so the cases never end")
        for d in count() if k in positions else [0]:
            still = fitting & within(k, d)
            if still & done[k]:  # that gadget fits whatever follows, and every larger d too
                return
            yield from extend(k + 1, [*prefix, d], still)

    return extend(2, [], done[n])


def check_proof(lines: Iterator[Any], mine: Callable[[], bool]) -> dict[str, Any]:
    """Check a proof's lines, and the flows of each network for which `mine()` is true."""
    keys = "format version n h t split integral"
    form, version, n, h, t, split, flag = fields(next(lines), "the header", keys)
    require(form == "hop-synthesis/proof" and number(version, "version") == 1, UNKNOWN)
    claim = [number(n, "n", 2, MAX_NODES), number(h, "h", 1), number(t, "t")]
    families = [(range(2, n + 1), t)]
    if split is not None:
        require(n * number(split, "split", 0, t) % 2 == 0, "n times split must be even")
        families = [(range(2, n + 1, 2), split), (range(3, n + 1, 2), t - split)]
    gaps, gadgets, cases, integral = bytearray(), 0, 0, True

    def check_network(line: dict[str, Any], kind: str, pi: list[int]) -> bool:
        routes = line.pop("routes", [])
        u = numbers(fields(line, f"a {kind}", f"{kind} u")[1], "u", len(pi) * (len(pi) - 1) // 2)
        require(sum(u) == (sum(pi) + 1) // 2, "the network's cost is not the bound")
        whole = is_integral(routes)
        if mine():
            check_serves(square(u, len(pi)), pi, h, routes)
        return whole

    while "gadget" in (line := next(lines)):
        g = vector(line["gadget"], "a gadget", n)
        require(g[-1] > 0 and sum(g) % 2 == 0, "a gadget must be positive, with an even sum")
        steps = [number(d, "a gadget's gap", 0, MAX_GAP) for d in map(sub, g[1:], [*g[2:], 0])]
        integral &= check_network(line, "gadget", g)
        gaps += bytes(steps + [0] * (n - len(g)))
        gadgets = number(gadgets + 1, "the number of gadgets", 0, MAX_GADGETS)
    for positions, floor in families:
        for pi in needed_cases(n, positions, floor, gaps):
            if numbers(line.get("case", []), "a case") != pi:
                raise Fault(f"the next needed case is {pi}, which is not here")
            integral &= check_network(line, "case", pi)
            cases, line = cases + 1, next(lines)
    require("case" not in line, "this case is not needed")
    end = numbers(fields(line, "the end line", "end n h t"), "the end line")
    require(end == [1 + gadgets + cases, *claim], "the end line does not match the file")
    require(flag is integral, f"the header's integral must be {json.dumps(integral)}")
    said = f"proof that every instance with n={n} and all pi>={t} is tight at h={h}"
    facts = {"n": n, "h": h, "t": t, "cases": cases, "gadgets": gadgets, "integral": integral}
    return {"kind": "proof", **facts, "statement": f"{said} ({FLOWS[integral]} flows)"}


def read_inequality(entry: Any, pi: list[int], h: int, order: list[int]) -> Inequality:
    """L times the requirement, the hubs and the lengths, with the nodes renumbered by `order`."""
    n, (*ends, hubs, triangle) = len(pi), items(entry, "an inequality", 4)
    s, t = nodes(ends, "an inequality", n)
    length = square(numbers(triangle, "an inequality's lengths", n * (n - 1) // 2), n)
    distance = length[s]
    for _ in range(min(h, n) - 1):  # Bellman-Ford; the zero diagonal keeps the shorter paths
        distance = [min(map(add, distance, row)) for row in length]
    needed, hubs = distance[t] * min(pi[s], pi[t]), nodes(hubs, "a list of hubs", n)
    return needed, list(map(order.index, hubs)), [length[a][b] for a, b in combinations(order, 2)]


def check_tree(pi: list[int], cost: int, cuts: list[Inequality], tree: Any, tick: Tick) -> None:
    """Walk the tree. Here nodes are numbered by their place in `order`, in `pi` too."""
    n, edges, at = len(pi), list(combinations(range(len(pi)), 2)), 0
    column = [[0] * n for _ in pi]  # column[j][i] is the capacity of ij, once that is decided

    def read() -> int:
        nonlocal at
        tick()
        require((at := at + 1) <= len(tree), "the tree ends before it has covered every branch")
        return number(tree[at - 1], "it", 0, len(cuts))

    def degrees(x: list[int]) -> None:
        i, spare = len(x), 2 * cost - sum(pi) - sum(x)
        low = spare if i == n - 1 else 0
        high = min(spare, x[-1]) if i > 0 and pi[i] == pi[i - 1] else spare
        require(low == high or not read(), "it closes a branch before all degrees are decided")
        for value in range(low, high + 1):
            if i < n - 1:
                degrees([*x, value])
            else:
                capacities([*x, value], [], list(map(add, pi, [*x, value])))

    def capacities(x: list[int], u: list[int], left: list[int]) -> None:
        if len(u) == len(edges):
            require(closed(u, left) or left[-1] > 0, "it leaves a network unrefuted")
            return
        i, j = edges[len(u)]
        low, high = max(0, left[i] - sum(left[j + 1 :])), min(left[i], left[j])
        if j - 1 > i and (pi[j], x[j], column[j][:i]) == (pi[j - 1], x[j - 1], column[j - 1][:i]):
            high = min(high, u[-1])
        if low == high or not closed(u, left):
            for value in range(low, high + 1):
                after = left[:]
                column[j][i], after[i], after[j] = value, left[i] - value, left[j] - value
                capacities(x, [*u, value], after)

    def closed(u: list[int], left: list[int]) -> bool:
        if not (k := read()):
            return False
        needed, hubs, lengths = cuts[k - 1]
        total, longest = sum(map(mul, u, lengths)), dict.fromkeys(hubs, 0)
        for (a, b), length in zip(edges[len(u) :], lengths[len(u) :], strict=True):
            if length and a not in longest and b not in longest:
                total += min(left[a], left[b]) * length
            elif length:
                longest |= {v: max(longest[v], length) for v in (a, b) if v in longest}
        total += sum(left[hub] * length for hub, length in longest.items())
        require(total < needed, f"inequality {k} does not close this branch")
        return True

    try:
        degrees([])
        require(at == len(tree), "the tree goes on after this, its last branch")
    except Fault as fault:
        raise Fault(f"tree entry {at}: {fault}") from None


def read_network(network: Any, n: int) -> Matrix:
    names, edges = fields(network, "network", "nodes edges")
    require(names == [str(v + 1) for v in range(n)], f'the nodes must be "1" to "{n}", in order')
    u, seen = [[0] * n for _ in names], set()
    for edge in items(edges, "edges"):
        *ends, capacity = items(edge, "an edge", 3)
        require(ends[0] in names and ends[1] in names, "an edge names an unknown node")
        a, b = sorted(map(names.index, ends))
        require(a != b and (a, b) not in seen, f"edge {a + 1}-{b + 1} is a loop or is repeated")
        seen.add((a, b))
        u[a][b] = u[b][a] = number(capacity, "a capacity")
    return u


def check_counterexample(doc: Any, tick: Tick = lambda: None) -> dict[str, Any]:
    """What a parsed counterexample establishes. Raises Fault if it establishes nothing."""
    require(type(doc) is dict and doc.get("format") == "hop-synthesis/counterexample", UNKNOWN)
    require(number(doc.get("version"), "version") == 1, UNKNOWN)
    keys = "h pi lower_bound refuted_cost network routes optimum order inequalities tree"
    fields(doc, "a counterexample", f"format version {keys}")
    h, pi = number(doc["h"], "h", 1), vector(doc["pi"], "pi", MAX_NODES)
    n, low = len(pi), (sum(pi) + 1) // 2
    require(number(doc["lower_bound"], "lower_bound") == low, f"lower_bound must be {low}")
    refuted = number(doc["refuted_cost"], "refuted_cost", low)
    u, integral = read_network(doc["network"], n), is_integral(doc["routes"])
    check_serves(u, pi, h, doc["routes"])
    optimum = cost if (cost := sum(map(sum, u)) // 2) == refuted + 1 else None
    stated = None if doc["optimum"] is None else number(doc["optimum"], "optimum")
    require(stated == optimum, f"optimum must be {json.dumps(optimum)}")
    order, cuts = nodes(doc["order"], "order", n, n), []
    for entry in items(doc["inequalities"], "inequalities"):
        cuts.append(read_inequality(entry, pi, h, order))
        tick()
    check_tree([pi[v] for v in order], refuted, cuts, items(doc["tree"], "tree"), tick)
    said = f"counterexample pi={','.join(map(str, pi))} is not tight at h={h}: bound {low}, "
    said += f"optimum {optimum or f'from {refuted + 1} to {cost}'} ({FLOWS[integral]} flows)"
    costs = {"lower_bound": low, "best_bound": refuted + 1, "cost": cost, "optimum": optimum}
    facts = {"n": n, "h": h, "pi": pi, **costs, "integral": integral}
    return {"kind": "counterexample", **facts, "statement": said}


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[Any]:
    require(os.path.isfile(path), "not a file that can be read")
    try:
        with open(path, "rb") as raw:
            yield gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
    except (OSError, EOFError, zlib.error) as error:
        raise Fault(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None


def parse(text: bytes, limit: int) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(found := dict(pairs)) == len(pairs), "an object repeats a key")
        return found

    require(0 < len(text) <= limit, f"more than {limit >> 20} MiB" if text else "it is cut off")
    require(text.count(b"[") + text.count(b"{") <= MAX_BRACKETS, "too many lists and objects")
    try:
        value = json.loads(text.decode("utf-8-sig"), object_pairs_hook=unique)
    except (ValueError, RecursionError) as error:
        raise Fault(f"not valid UTF-8 JSON, perhaps cut off ({error})") from None
    require(type(value) is dict, "not a JSON object")
    return dict(value)


def check_file(
    path: str | os.PathLike[str], share: tuple[int, int] | None = (0, 1), tick: Tick | None = None
) -> dict[str, Any]:
    """What a file establishes, or Fault. With `share` (i, k) a proof's flows are checked only in
    every k-th network from the i-th, so all k shares must pass; with None, in no network."""
    tick, line, (first, step) = tick or (lambda: None), 0, share or (-1, 1)

    def lines(text: bytes) -> Iterator[dict[str, Any]]:
        nonlocal line
        for line in count(1):
            tick()
            yield parse(text if line == 1 else stream.readline(MAX_LINE + 1), MAX_LINE)

    try:
        with opened(path) as stream:
            if b"hop-synthesis/proof" not in (text := stream.readline(MAX_LINE + 1)):
                return check_counterexample(parse(text + stream.read(MAX_TEXT), MAX_TEXT), tick)
            found = check_proof(lines(text), lambda: (line - 2) % step == first)
            require(not stream.read(1), "something follows the end line")
            return found
    except Fault as fault:
        raise Fault(f"line {line}: {fault}" if line else str(fault)) from None


def find_certificates(path: str) -> list[str]:
    """The file itself; or a folder's JSON files but a run's own, and what cannot be listed."""
    found, endings = list[str](), (".json", ".jsonl", ".json.gz", ".jsonl.gz")
    walk = os.walk(path, onerror=lambda error: found.append(str(error.filename)))
    for folder, _, names in walk:
        wanted = [name for name in names if name.lower().endswith(endings)]
        found += [os.path.join(folder, name) for name in wanted if name not in RUN_FILES]
    return sorted(found)


def main(arguments: list[str]) -> int:
    paths, status = [path for argument in arguments for path in find_certificates(argument)], 0
    if not paths or not all(map(os.path.lexists, arguments)):
        print("Error: each PATH must exist, and one must hold a certificate.", file=sys.stderr)
        return 2
    for path in paths:
        try:
            line = f"VALID {path}: {check_file(path)['statement']}"
        except Fault as fault:
            line, status = f"REJECTED {path}: {fault}", 1
        print("".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in line), flush=True)
    return status


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):  # end quietly under `| head`
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
