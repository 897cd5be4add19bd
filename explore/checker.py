"""Check proofs and counterexamples of hop-synthesis:  python3 checker.py PATH...

This file stands alone: Python 3.11+, the standard library, integers only. docs/certificates.md
gives the rules and docs/mathematics.md proves that they suffice. Nodes count from 0 in here.
"""

import gzip
import hashlib
import json
import os
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from io import BufferedIOBase
from itertools import accumulate, combinations, count, pairwise
from operator import add, mul, sub
from pathlib import Path
from typing import Any

PROOF, COUNTEREXAMPLE = "hop-synthesis/proof", "hop-synthesis/counterexample"
MAX_NODES, MAX_NUMBER, MAX_GADGETS, MAX_GAP = 64, 10**100, 4_000_000, 64
MAX_LINE, MAX_TEXT, MAX_BRACKETS = 4 << 20, 64 << 20, 3_000_000

Matrix = list[list[int]]
Tick = Callable[[], object]


class Fault(Exception):
    """The certificate establishes nothing. The message names the first cause."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(f"line {line}: {cause}" if line else cause)
        self.line = line


def require(condition: object, cause: str) -> None:
    if not condition:
        raise Fault(cause)


# Values. Nothing from a file is used before one of these has passed it.


def number(value: Any, what: str, low: int = 0, high: int = MAX_NUMBER) -> int:
    if type(value) is not int or not low <= value <= high:
        top = "10^100" if high == MAX_NUMBER else high
        raise Fault(f"{what} must be an integer from {low} to {top}")
    return value


def items(value: Any, what: str, size: int | None = None) -> list[Any]:
    if type(value) is not list or size not in (None, len(value)):
        raise Fault(f"{what} must be a list" + (f" of length {size}" if size else ""))
    return value


def numbers(value: Any, what: str, size: int | None = None) -> list[int]:
    values = items(value, what, size)
    if values and (set(map(type, values)) != {int} or min(values) < 0 or max(values) > MAX_NUMBER):
        raise Fault(f"{what} must hold only integers from 0 to 10^100")
    return values


def nodes(value: Any, what: str, n: int, size: int | None = None) -> list[int]:
    found = [number(v, f"a node of {what}", 1, n) - 1 for v in items(value, what, size)]
    require(len(set(found)) == len(found), f"{what} repeats a node")
    return found


def vector(value: Any, what: str, most: int) -> list[int]:
    pi = numbers(value, what)
    require(2 <= len(pi) <= most, f"{what} must have 2 to {most} entries")
    ordered = pi[0] == pi[1] and pi == sorted(pi, reverse=True)
    require(ordered, f"{what} must be non-increasing, with its first two entries equal")
    return pi


def fields(value: Any, what: str, keys: str) -> list[Any]:
    if type(value) is not dict or value.keys() != set(keys.split()):
        raise Fault(f"{what} must be an object with exactly the keys: {keys}")
    return [value[key] for key in keys.split()]


def square(triangle: list[int], n: int) -> Matrix:
    rows: Matrix = []
    for i in range(n):
        start = i * (2 * n - i - 1) // 2
        rows.append([row[i] for row in rows] + [0] + triangle[start : start + n - i - 1])
    return rows


def bound(pi: list[int]) -> int:
    return (sum(pi) + 1) // 2


# Does a network serve a vector?


def short_flow(u: Matrix, s: int, t: int, h: int) -> int:
    """The maximum s-t flow on paths of at most min(h, 3) edges: the edge st, and shortest
    augmenting paths in the layered graph s -> a -> b' -> t, where a -> a' has no limit."""
    both = list(map(min, u[s], u[t]))
    if h <= 2:
        return u[s][t] + (sum(both) if h == 2 else 0)
    supply, demand = list(map(sub, u[s], both)), list(map(sub, u[t], both))
    supply[t] = demand[s] = 0
    into = [{b: amount} for b, amount in enumerate(both)]  # into[b][a] flows on a -> b'

    def room(a: int, b: int) -> int:
        return (u[s][a] if a == b else u[a][b]) - into[b].get(a, 0)

    def augmenting_path() -> list[int] | None:
        paths = [[a] for a, amount in enumerate(supply) if amount]
        seen = {a for (a,) in paths}
        for path in paths:  # a, b', a, b', ...: forward to each b', back along flow to each a
            for b, amount in enumerate(demand):
                if amount and room(path[-1], b):
                    return [*path, b]
            for b, flows in enumerate(into):
                for a in flows:
                    if a not in seen and flows[a] and room(path[-1], b):
                        seen.add(a)
                        paths.append([*path, b, a])
        return None

    while path := augmenting_path():
        forward = list(zip(path[::2], path[1::2], strict=True))
        back = list(zip(path[2::2], path[1::2], strict=False))
        step = min(supply[path[0]], demand[path[-1]], *(room(a, b) for a, b in forward))
        step = min([step, *(into[b][a] for a, b in back)])
        supply[path[0]] -= step
        demand[path[-1]] -= step
        for a, b in forward:
            into[b][a] = into[b].get(a, 0) + step
        for a, b in back:
            into[b][a] -= step
    return sum(u[s]) - sum(supply)


def doubtful_pairs(u: Matrix, pi: list[int], h: int) -> Iterator[tuple[int, int]]:
    """The pairs that a quick greedy flow does not serve. This only saves calls of short_flow."""
    width = max(1, min(16, max(map(max, u))))
    # Bits width * a and up stand for the units of the edge to a; those past `width` go unused.
    field = [((1 << width) - 1) << width * a for a in range(len(u))]
    unary = [[((1 << min(c, width)) - 1) << width * a for a, c in enumerate(row)] for row in u]
    units = list(map(sum, unary))
    near = [sum(mask for mask, c in zip(field, row, strict=True) if c) for row in u]
    for s, t in combinations(range(len(u)), 2):
        both = units[s] & units[t] if h >= 2 else 0
        missing = pi[t] - u[s][t] - both.bit_count()
        if missing > 0 and h >= 3:
            supply, demand = units[s] ^ both ^ unary[s][t], units[t] ^ both ^ unary[t][s]
            last = unused = -1
            while demand:  # send one unit on s-a-b-t, using each edge ab at most once
                bit = demand.bit_length() - 1
                demand ^= 1 << bit
                if bit // width != last:
                    last = bit // width
                    unused = near[last]
                if (bit := (supply & unused).bit_length() - 1) >= 0:
                    supply ^= 1 << bit
                    unused ^= field[bit // width]
                    missing -= 1
        if missing > 0:
            yield s, t


def is_integral(routes: Any) -> bool:
    scales = [number(items(r, "a route", 4)[2], "a route's q", 1) for r in items(routes, "routes")]
    return set(scales) <= {1}


def check_serves(u: Matrix, pi: list[int], h: int, routes: list[Any]) -> None:
    """`routes` has been through is_integral, which checks their shape and each q."""
    routed = set()
    for first, second, q, paths in routes:
        s, t = nodes([first, second], "a route", len(u))
        name = f"the route of pair {first}-{second}"
        require(s < t and (s, t) not in routed, f"{name} is reversed or repeated")
        routed.add((s, t))
        sent, load = 0, Counter[tuple[int, int]]()
        for path in items(paths, name):
            require(items(path, "a path"), f"{name} has an empty path")
            sent += number(path[0], "a path's amount", 1)
            walk = nodes([first, *path[1:], second], "a path", len(u))
            require(len(walk) - 1 <= h, f"{name} has a path of more than h edges")
            for a, b in pairwise(walk):
                load[min(a, b), max(a, b)] += path[0]
        require(sent >= q * pi[t], f"{name} sends too little")
        require(all(x <= q * u[a][b] for (a, b), x in load.items()), f"{name} exceeds a capacity")
    for s, t in doubtful_pairs(u, pi, h):
        if (s, t) not in routed and (flow := short_flow(u, t, s, h)) < pi[t]:
            hops = f"on paths of at most {min(h, 3)} edges"
            raise Fault(f"pair {s + 1}-{t + 1} needs {pi[t]} but gets {flow} {hops}")


# Proofs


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
        # The first time here the prefix is all zeros, so a longer one cannot fail this.
        endless = k in positions and not any(prefix) and not fitting & done[k]
        require(not endless, f"no gadget has gap {k} alone, so the cases never end")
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
    require((form, number(version, "version")) == (PROOF, 1), "not a proof of format version 1")
    claim = [number(n, "n", 2, MAX_NODES), number(h, "h", 1), number(t, "t")]
    families = [(range(2, n + 1), t)]
    if split is not None:
        require(n * number(split, "split", 0, t) % 2 == 0, "n times split must be even")
        families = [(range(2, n + 1, 2), split), (range(3, n + 1, 2), t - split)]
    gaps, gadgets, cases, integral = bytearray(), 0, 0, True

    def check_network(line: dict[str, Any], kind: str, pi: list[int]) -> bool:
        routes = line.pop("routes", [])
        u = numbers(fields(line, f"a {kind}", f"{kind} u")[1], "u", len(pi) * (len(pi) - 1) // 2)
        require(sum(u) == bound(pi), f"the network costs {sum(u)}, not the bound {bound(pi)}")
        whole = is_integral(routes)
        if mine():
            check_serves(square(u, len(pi)), pi, h, routes)
        return whole

    while "gadget" in (line := next(lines)):
        g = vector(line["gadget"], "a gadget", n)
        require(g[-1] > 0 and sum(g) % 2 == 0, "a gadget must be positive, with an even sum")
        steps = list(map(sub, g[1:], [*g[2:], 0]))
        require(max(steps) <= MAX_GAP, f"a gadget has a gap past the limit of {MAX_GAP}")
        integral &= check_network(line, "gadget", g)
        gaps += bytes(steps + [0] * (n - len(g)))
        gadgets += 1
        require(gadgets <= MAX_GADGETS, f"the gadgets pass the limit of {MAX_GADGETS}")
    for positions, floor in families:
        for pi in needed_cases(n, positions, floor, gaps):
            if numbers(line.get("case", []), "a case") != pi:
                raise Fault(f"the next needed case is {pi}, which is not here")
            integral &= check_network(line, "case", pi)
            cases += 1
            line = next(lines)
    require("case" not in line, "this case is not needed")
    end = numbers(fields(line, "the end line", "end n h t"), "the end line")
    require(end == [1 + gadgets + cases, *claim], "the end line does not match the file")
    require(flag is integral, f"the header's integral must be {json.dumps(integral)}")
    flows = (
        "with integral flows, and so with fractional ones" if integral else "with fractional flows"
    )
    statement = (
        f"proof that every instance with n = {n} and all pi >= {t} is tight at h = {h}, {flows}"
    )
    statement += "".join(
        f"; Conjecture {c} holds at this n and h" for c, x in claims(n, h) if t <= x
    )
    facts = {"n": n, "h": h, "t": t, "cases": cases, "gadgets": gadgets, "integral": integral}
    return {"kind": "proof", **facts, "statement": statement}


def claims(n: int, h: int) -> list[tuple[int, int]]:
    """The conjectures of Kabadi and Nair that cover (n, h), each with its t."""
    return [(1, n - 3)] * (h == 3 and n > 5) + [(2, n - h + 1)] * (2 < h < n)


# Counterexamples


def read_inequality(
    entry: Any, pi: list[int], h: int, order: list[int]
) -> tuple[int, list[int], list[int]]:
    """L times the requirement, the hubs and the lengths, with the nodes renumbered by `order`."""
    n = len(pi)
    *ends, hubs, triangle = items(entry, "an inequality", 4)
    s, t = nodes(ends, "an inequality", n)
    length = square(numbers(triangle, "an inequality's lengths", n * (n - 1) // 2), n)
    distance = length[s]
    for _ in range(min(h, n) - 1):  # Bellman-Ford; the zero diagonal keeps the shorter paths
        distance = [min(map(add, distance, row)) for row in length]
    places = [order.index(v) for v in nodes(hubs, "a list of hubs", n)]
    lengths = [length[a][b] for a, b in combinations(order, 2)]
    return distance[t] * min(pi[s], pi[t]), places, lengths


def check_tree(
    pi: list[int], cost: int, inequalities: list[Any], tree: list[int], tick: Tick
) -> None:
    """Walk the tree. Nodes are numbered by their place in `order` here, in `pi` too."""
    n, edges = len(pi), list(combinations(range(len(pi)), 2))
    excess, left, u = [0] * n, list(pi), [[0] * n for _ in pi]
    decided: list[int] = []  # the capacities so far, in the order of `edges`

    def choices(depth: int) -> tuple[int, int]:
        if depth < n:
            spare = high = 2 * cost - sum(pi) - sum(excess[:depth])
            if depth > 0 and pi[depth] == pi[depth - 1]:
                high = min(high, excess[depth - 1])
            return spare if depth == n - 1 else 0, high
        i, j = edges[depth - n]
        high = min(left[i], left[j])
        if j - 1 > i and (pi[j], excess[j], u[j][:i]) == (pi[j - 1], excess[j - 1], u[j - 1][:i]):
            high = min(high, u[j - 1][i])
        return max(0, left[i] - sum(left[j + 1 :])), high

    def branch(depth: int, low: int, high: int) -> Iterator[bool]:
        """Make the decision in each way in turn, and undo it afterwards."""
        for value in range(low, high + 1):
            if depth < n:
                excess[depth], left[depth] = value, pi[depth] + value
                yield True
                continue
            i, j = edges[depth - n]
            u[j][i], left[i], left[j] = value, left[i] - value, left[j] - value
            decided.append(value)
            yield True
            decided.pop()
            left[i], left[j] = left[i] + value, left[j] + value

    def closes(needed: int, hubs: list[int], lengths: list[int]) -> bool:
        total, longest = sum(map(mul, decided, lengths)), dict.fromkeys(hubs, 0)
        for (a, b), length in zip(edges[len(decided) :], lengths[len(decided) :], strict=True):
            if length:
                for hub in longest.keys() & (a, b):
                    longest[hub] = max(longest[hub], length)
                if a not in longest and b not in longest:
                    total += min(left[a], left[b]) * length
        return total + sum(left[hub] * length for hub, length in longest.items()) < needed

    stack: list[Iterator[bool]] = [iter([True])]
    read = 0
    while stack:
        if not next(stack[-1], False):
            stack.pop()
            continue
        depth = len(stack) - 1
        complete = depth == n + len(edges)
        low, high = (1, 0) if complete else choices(depth)
        if low != high:
            require(read < len(tree), "the tree ends before it has covered every branch")
            k, read = tree[read], read + 1
            if read % 256 == 0:
                tick()
            if k:
                require(k <= len(inequalities), f"tree entry {read} names no inequality")
                require(depth >= n, f"tree entry {read} closes before all degrees are decided")
                require(
                    closes(*inequalities[k - 1]), f"tree entry {read} does not close its branch"
                )
                continue
            require(not complete or left[-1] > 0, f"tree entry {read} leaves a network unrefuted")
        stack.append(branch(depth, low, high))
    require(read == len(tree), f"the tree goes on after its last branch, at entry {read + 1}")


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
    require(type(doc) is dict and doc.get("format") == COUNTEREXAMPLE, "not a certificate")
    require(number(doc.get("version"), "version") == 1, "only format version 1 is known")
    keys = "h pi lower_bound refuted_cost network routes optimum order inequalities tree"
    fields(doc, "a counterexample", f"format version {keys}")
    h, pi = number(doc["h"], "h", 1), vector(doc["pi"], "pi", MAX_NODES)
    n, low = len(pi), bound(pi)
    require(number(doc["lower_bound"], "lower_bound") == low, f"lower_bound must be {low}")
    refuted = number(doc["refuted_cost"], "refuted_cost", low)
    u, integral = read_network(doc["network"], n), is_integral(doc["routes"])
    check_serves(u, pi, h, doc["routes"])
    cost = sum(map(sum, u)) // 2
    optimum = cost if cost == refuted + 1 else None
    require(repr(optimum) == repr(doc["optimum"]), f"optimum must be {json.dumps(optimum)}")
    order, inequalities = nodes(doc["order"], "order", n, n), []
    for entry in items(doc["inequalities"], "inequalities"):
        inequalities.append(read_inequality(entry, pi, h, order))
        tick()
    check_tree([pi[v] for v in order], refuted, inequalities, numbers(doc["tree"], "tree"), tick)
    refutes = [c for c, t in claims(n, h) if pi[-1] >= t]
    statement = (
        f"counterexample pi = {','.join(map(str, pi))} is not tight at h = {h}: the bound is {low}"
        f" and the optimum is {optimum or f'from {refuted + 1} to {cost}'}, with fractional "
        f"{'or integral ' * integral}flows; it refutes the claim for n = {n} and all pi >= {pi[-1]}"
    ) + ("".join(f", and Conjecture {c}" for c in refutes) or ", which the paper does not make")
    costs = {"lower_bound": low, "best_bound": refuted + 1, "cost": cost, "optimum": optimum}
    facts = {"n": n, "h": h, "pi": pi, **costs, "integral": integral, "refutes": refutes}
    return {"kind": "counterexample", **facts, "statement": statement}


# Files


@contextmanager
def opened(path: Path) -> Iterator[BufferedIOBase]:
    try:
        require(path.is_file(), "not a file that can be read")
        with path.open("rb") as raw:
            yield gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
    except (OSError, EOFError, zlib.error) as error:
        raise Fault(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def parse(text: bytes, limit: int) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(found := dict(pairs)) == len(pairs), "an object repeats a key")
        return found

    require(len(text) <= limit, f"the text passes the limit of {limit >> 20} MiB")
    require(text.count(b"[") + text.count(b"{") <= MAX_BRACKETS, "too many lists and objects")
    try:
        value = json.loads(text.decode("utf-8-sig"), object_pairs_hook=unique)
    except (ValueError, RecursionError) as error:
        raise Fault(f"not valid UTF-8 JSON, perhaps cut off ({error})") from None
    require(type(value) is dict, "not a JSON object")
    return dict(value)


def check_file(
    path: str | Path, share: tuple[int, int] | None = (0, 1), tick: Tick | None = None
) -> dict[str, Any]:
    """What a file establishes. Raises Fault if it establishes nothing.

    With `share` (i, k), a proof's flows are checked only in every k-th network from the i-th, and
    with None in none: the statement then stands once all k shares pass with the same `sha256`.
    `tick` is called once for each line of a proof, and now and then in a counterexample.
    """
    tick, digest, line = tick or (lambda: None), hashlib.sha256(), 0

    def lines(stream: BufferedIOBase, text: bytes) -> Iterator[dict[str, Any]]:
        nonlocal line
        while True:
            require(text, "the file is cut off before its end line")
            digest.update(text)
            tick()
            yield parse(text, MAX_LINE)
            line += 1
            text = stream.readline(MAX_LINE + 1)

    try:
        with opened(Path(path)) as stream:
            text = stream.readline(MAX_LINE + 1)
            if PROOF.encode() in text:
                line = 1
                found = check_proof(
                    lines(stream, text), lambda: bool(share and (line - 2) % share[1] == share[0])
                )
                line += 1
                require(not stream.read(1), "something follows the end line")
            else:
                digest.update(text := text + stream.read(MAX_TEXT))
                found = check_counterexample(parse(text[: MAX_TEXT + 1], MAX_TEXT), tick)
    except Fault as fault:
        raise Fault(str(fault), line) from None
    return found | {"sha256": digest.hexdigest()}


def may_be_certificate(path: Path) -> bool:
    """Whether a file met in a folder is checked. In doubt it is, so that damage is reported."""
    name = path.name.lower().removesuffix(".gz")
    if not name.endswith((".json", ".jsonl")):
        return False
    if name.startswith(("proof", "counterexample")) or path.parent.name == "counterexamples":
        return True
    try:
        with opened(path) as stream:
            text = stream.readline(MAX_LINE) if name.endswith("l") else stream.read(MAX_LINE)
        return not parse(text, MAX_LINE).keys().isdisjoint({"split", "gadget", "case", "tree"})
    except Fault:
        return name not in ("manifest.json", "summary.json", "log.jsonl", "disagreement.json")


def find_certificates(path: Path) -> list[Path]:
    """The path itself, or the certificates below it and any folder that cannot be listed."""
    found, seen = [], set()
    walk = os.walk(path, onerror=lambda error: found.append(Path(error.filename)), followlinks=True)
    for folder, folders, names in walk:  # a path that is no folder goes to onerror
        if (real := os.path.realpath(folder)) in seen:
            folders.clear()
        else:
            seen.add(real)
            found += filter(may_be_certificate, (Path(folder, name) for name in names))
    return sorted(found)


def main(arguments: list[str]) -> int:
    """Print one line for each file. The status is 0 if all are valid, 1 if not, 2 for none."""
    paths = [path for argument in arguments for path in find_certificates(Path(argument))]
    if not paths or not all(map(os.path.lexists, arguments)):
        print("Error: give certificates, or folders that hold some, as PATH...", file=sys.stderr)
        return 2
    status = 0
    for path in paths:
        try:
            line = f"VALID {path}: {check_file(path)['statement']}"
        except Fault as fault:
            line, status = f"REJECTED {path}: {fault}", 1
        print("".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in line), flush=True)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
