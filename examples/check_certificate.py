#!/usr/bin/env python3
"""Checks a thetaset certificate in exact arithmetic, with the standard library alone.

It shares no code with thetaset, and follows docs/certificates.md section by section.
Exit codes: 0 valid, 1 not valid, 2 unreadable input, 3 beyond this checker (no verdict).
"""

import argparse
import base64
import bz2
import gzip
import hashlib
import json
import lzma
import math
import struct
import sys
import zlib
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Cover = list[tuple[set[int], int]]
ZERO = Fraction(0)
MOST_DUAL_VERTICES = 120  # The cost of exact elimination grows as n⁵.
MOST_COMPLEMENT_VERTICES = 5000


class InvalidError(Exception):
    """The certificate does not prove its claims."""


class BeyondError(Exception):
    """The certificate may be valid, but this checker cannot tell."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise InvalidError(fault)


def take(queue: deque[Any]) -> Any:
    require(queue, "a list ends too soon")
    return queue.popleft()


# ---- Graphs ----


@dataclass
class Graph:
    """w[v] is the weight of v, and near[v] is N(v). The dictionaries keep the vertices in order."""

    w: dict[int, Any]  # Doubles as read, and whole numbers of units within a proof.
    near: dict[int, set[int]]
    unused: int = 0  # The number of the next new vertex.

    def weight(self, vertices: Iterable[int]) -> Any:
        return sum(self.w[v] for v in vertices)

    def around(self, vertices: Iterable[int]) -> set[int]:
        return {u for v in vertices for u in self.near[v]}

    def closed(self, v: int) -> set[int]:
        return self.near[v] | {v}

    def is_stable(self, vertices: set[int]) -> bool:
        return not self.around(vertices) & vertices

    def is_clique(self, vertices: set[int]) -> bool:
        return all(len(vertices - self.near[v]) == 1 for v in vertices)

    def edges(self) -> list[tuple[int, int]]:
        return [(u, v) for u in self.w for v in sorted(self.near[u]) if u < v]

    def distinct(self, vertices: list[int]) -> set[int]:
        found = {v for v in vertices if v in self.w}
        require(len(found) == len(vertices), "a list has an unknown or repeated vertex")
        return found

    def members(self, vertices: list[int]) -> set[int]:
        require(all(self.w.get(v, 0) > 0 for v in vertices), "a set has a vertex of no weight")
        return self.distinct(vertices)

    def induced(self, vertices: list[int]) -> "Graph":
        """Its vertex k is vertices[k]."""
        place = {v: k for k, v in enumerate(vertices)}
        near = {k: {place[u] for u in self.near[v] & place.keys()} for v, k in place.items()}
        return Graph({k: self.w[v] for v, k in place.items()}, near, len(place))

    def without(self, vertices: set[int]) -> "Graph":
        return self.induced([v for v in self.w if v not in vertices])

    def reordered(self, order: list[int], within: Iterable[int]) -> "Graph":
        require(sorted(order) == sorted(within), "an order does not list each vertex once")
        return self.induced(order)

    def complement(self) -> "Graph":
        if len(self.w) > MOST_COMPLEMENT_VERTICES:
            raise BeyondError("a complement is too large; is --complement missing or surplus?")
        return Graph(self.w, {v: self.w.keys() - self.closed(v) for v in self.w})

    def component(self, v: int, within: set[int]) -> set[int]:
        reached, frontier = {v}, {v}
        while frontier := (self.around(frontier) & within) - reached:
            reached |= frontier
        return reached

    def components(self) -> Iterator["Graph"]:
        left = set(self.w)
        for v in self.w:
            if v in left:
                left -= (part := self.component(v, left))
                yield self.induced(sorted(part))

    def remove(self, vertices: Iterable[int]) -> None:
        for v in list(vertices):
            del self.w[v]
            for u in self.near.pop(v):
                self.near[u].remove(v)

    def lighten(self, vertices: Iterable[int], amount: int) -> None:
        for v in list(vertices):
            self.w[v] -= amount
            if self.w[v] <= 0:
                self.remove([v])

    def join(self, v: int, others: set[int]) -> None:
        self.near[v] |= others
        for u in others:
            self.near[u].add(v)

    def add(self, weight: float, neighbours: set[int]) -> int:
        v, self.unused = self.unused, self.unused + 1
        self.w[v], self.near[v] = weight, set()
        self.join(v, neighbours)
        return v


# ---- Steps. Each checks its condition, changes the graph, and returns its offset. ----


def simplicial(g: Graph, v: int) -> int:
    require(g.is_clique(g.near[v]), "N(v) is no clique")
    g.lighten(g.closed(v), offset := int(g.w[v]))
    return offset


def cut_weight(g: Graph, listed: tuple[int, ...], expected: set[int]) -> int:
    require(sorted(listed) == sorted(expected), "it lists the wrong vertices")
    cliques: list[set[int]] = []
    for u in listed:
        if not cliques or not cliques[-1] <= g.near[u]:
            cliques.append(set())
        cliques[-1].add(u)
    return sum(max(g.w[u] for u in clique) for clique in cliques)


def heavy(g: Graph, v: int, *listed: int) -> int:
    require(cut_weight(g, listed, g.near[v]) <= (offset := int(g.w[v])), "v is too light")
    g.remove(g.closed(v))
    return offset


def domination(g: Graph, v: int, u: int) -> int:
    require(u != v and g.closed(u) <= g.closed(v) and g.w[u] >= g.w[v], "u cannot replace v")
    g.remove([v])
    return 0


def twin(g: Graph, v: int, u: int) -> int:
    require(u != v and g.near[u] == g.near[v], "u is no twin of v")
    g.w[u] += g.w[v]
    g.remove([v])
    return 0


def crown(g: Graph, flows: deque[int], *ends: int) -> int:
    sent, received = Counter[int](), Counter[int]()
    for i, h in zip(ends[::2], ends[1::2], strict=True):
        require((flow := take(flows)) > 0 and h in g.near[i], "a flow is not positive on an edge")
        sent[i] += flow
        received[h] += flow
    require(sent and g.is_stable(set(sent)), "I is empty or not stable")
    require(all(sent[i] <= g.w[i] for i in sent), "a vertex sends more than its weight")
    require(all(received[h] == g.w[h] for h in g.around(sent)), "a neighbour is not paid exactly")
    offset = int(g.weight(sent))
    g.remove([*sent, *received])
    return offset


def fold(g: Graph, v: int) -> int:
    near, offset = set(g.near[v]), int(g.w[v])
    weights = [g.w[a] for a in near]
    require(len(near) >= 2 and g.is_stable(near) and sum(weights) > offset, "N(v) is unfit")
    require(len(near) == 2 or sum(weights) - min(weights) <= offset, "N(v) is too heavy")
    g.remove([v])
    g.add(sum(min(weight, offset) for weight in weights) - offset, g.around(near))
    g.lighten(near, offset)
    return offset


def funnel(g: Graph, v: int, u: int) -> int:
    clique, offset = g.near[v] - {u}, int(g.w[v])
    require(u in g.near[v] and g.is_clique(clique), "N(v) − u is no clique beside u")
    require(all(g.w[c] <= offset for c in clique), "v is too light")
    others = clique - g.near[u]
    g.remove({v} | (clique - others))
    for c in others:
        g.join(c, g.near[u])
    g.lighten(others, max(offset - g.w[u], 0))
    g.lighten([u], offset)
    return offset


def unconfined(g: Graph, v: int, *listed: int) -> int:
    held, closed = {v}, g.closed(v)
    require(listed, "it lists no u")
    for count, u in enumerate(listed, 1):
        require(g.near[u] & held, "u has no neighbour in S")
        rest = g.near[u] - closed
        gain = g.w[u] - g.weight(g.near[u] & held) - g.weight(rest)
        forces = gain < 0 <= gain + min((g.w[r] for r in rest), default=0)
        require(forces if count < len(listed) else gain >= 0, "a swap shows nothing")
        held |= rest
        closed |= rest | g.around(rest)
    g.remove([v])
    return 0


def exchange(g: Graph, v: int, u: int, *listed: int) -> int:
    evicted = g.w[v] + cut_weight(g, listed, g.near[u] - g.closed(v))
    require(u in g.near[v] and evicted <= g.w[u], "u cannot replace v")
    g.remove([v])
    return 0


def stable_subsets(g: Graph, listed: list[int]) -> Iterator[list[int]]:
    for k, u in enumerate(listed):
        yield [u]
        for rest in stable_subsets(g, [x for x in listed[k + 1 :] if x not in g.near[u]]):
            yield [u, *rest]


def struction(g: Graph, v: int, *listed: int) -> int:
    require(sorted(listed) == sorted(g.near[v]), "it does not list N(v)")
    closed, offset = g.closed(v), int(g.w[v])
    kept: list[tuple[int, set[int]]] = []
    for subset in stable_subsets(g, list(listed)):
        weight, outer = g.weight(subset), g.around(subset) - closed
        if weight > offset and not any(w >= weight and o <= outer for w, o in kept):
            kept = [(w, o) for w, o in kept if not (weight >= w and outer <= o)]
            kept.append((weight, outer))
    g.remove(closed)
    new: set[int] = set()
    for weight, outer in kept:
        new.add(g.add(weight - offset, outer | new))
    return offset


Step = Callable[..., int]
THETA_STEPS: list[Step] = [simplicial, heavy, domination, twin, crown]
ALPHA_STEPS: list[Step] = [
    *THETA_STEPS,
    fold,
    funnel,
    unconfined,
    exchange,
    struction,
]


def reduce(g: Graph, node: Json, allowed: list[Step]) -> tuple[int, Graph]:
    """The offset and the kernel."""
    g, flows, offset = g.without(set()), deque(node["flows"]), 0
    g.lighten(g.w, 0)
    rules = {rule.__name__: rule for rule in allowed}
    for number, (name, *vertices) in enumerate(node["steps"]):
        try:
            require(name in rules, "there is no such step in this kind of certificate")
            require(all(type(v) is int and v in g.w for v in vertices), "a vertex is not there")
            offset += crown(g, flows, *vertices) if name == "crown" else rules[name](g, *vertices)
        except (InvalidError, TypeError) as fault:  # The second is a wrong count of vertices.
            raise InvalidError(f"step {number}, {name}: {fault}") from None
    require(not flows, "flows are left over")
    return offset, g.without(set())


# ---- Covers and patches ----


def cover_bound(g: Graph, node: Json) -> int:
    covered = Counter[int]()
    for clique, amount in zip(node["cliques"], node["amounts"], strict=True):
        require(amount >= 0 and g.is_clique(g.distinct(clique)), "a cover has a false clique")
        covered.update(dict.fromkeys(clique, amount))
    require(all(covered[v] >= g.w[v] for v in g.w), "a cover leaves weight uncovered")
    return int(sum(node["amounts"]))


def patch_optimum(g: Graph, shares: dict[int, int], held: int | None = None) -> int:
    """Decides the vertices in order, and keeps the best value for each bit set of free ones."""
    bit = {v: 1 << k for k, v in enumerate(shares)}
    best = {sum(bit.values()): 0}
    for v, share in shares.items():
        closed = sum(bit.get(u, 0) for u in g.closed(v))
        choices = [(free & ~bit[v], value) for free, value in best.items() if v != held]
        choices += [
            (free & ~closed, value + share) for free, value in best.items() if free & bit[v]
        ]
        best = dict(sorted(choices, key=lambda choice: choice[1]))  # The last of a key stays.
    return best[0]


def patch_bounds(g: Graph, node: Json, discarded: list[int]) -> tuple[int, list[int]]:
    """The patch bound, and B(v) for each discarded v."""
    require(abs(node["exponent"]) <= 125, "the exponent is out of range")
    up, down = max(node["exponent"], 0), max(-node["exponent"], 0)
    stated = deque(share << up for share in node["shares"])
    patches = [{v: take(stated) for v in patch} for patch in node["patches"]]
    require(not stated, "shares are left over")
    homes: dict[int, list[int]] = {v: [] for v in g.w}
    for k, patch in enumerate(node["patches"]):
        for v in g.distinct(patch):
            homes[v].append(k)
    for v, own in homes.items():
        if own:
            patches[own[0]][v] += (g.w[v] << down) - sum(patches[k][v] for k in own)
    optima = [patch_optimum(g, patch) for patch in patches]
    total = sum(optima) + (g.weight(v for v in g.w if not homes[v]) << down)
    losses = [
        sum(optima[k] - patch_optimum(g, patches[k], v) for k in homes[v])
        for v in g.distinct(list(set(discarded)))
    ]
    return total >> down, [(total - loss) >> down for loss in losses]


# ---- Search trees ----

CLOSE, BRANCH, DROP, DESCEND, SPLIT = range(5)


def greedy_cover(g: Graph, vertices: set[int], limit: int) -> tuple[Cover, list[int]]:
    """The cliques with their amounts, and the vertices that they leave with weight."""
    left, cliques = {v: g.w[v] for v in sorted(vertices)}, []
    while left and limit > 0:
        clique: set[int] = set()
        for v in left:
            if clique <= g.near[v]:
                clique.add(v)
        amount = min(limit, *(left[v] for v in clique))
        cliques.append((clique, amount))
        limit -= amount
        left = {v: rest for v, w in left.items() if (rest := w - amount * (v in clique))}
    return cliques, list(left)


def moves_bound(g: Graph, first: set[int], moves: deque[int]) -> int:
    left, best = set(first), 0
    while (move := take(moves)) % 5 != CLOSE:
        v, kind = divmod(move, 5)
        if kind == DESCEND:
            require(left != first, "a descent changes nothing")
            return max(best, moves_bound(g, left, moves))
        require(v in left, "a move names no candidate")
        if kind == SPLIT:
            require((part := g.component(v, left)) != left, "a split leaves one part")
            return max(best, moves_bound(g, part, moves) + moves_bound(g, left - part, moves))
        left.remove(v)
        rest = left - g.near[v]
        if kind == BRANCH:
            best = max(best, g.w[v] + moves_bound(g, rest, moves))
        else:
            gains = (g.w[u] - g.w[v] - g.weight(g.near[u] & rest) for u in g.near[v] & left)
            require(any(gain >= 0 for gain in gains), "a dropped vertex cannot be replaced")
    cliques, _ = greedy_cover(g, first, g.weight(first))
    return max(best, sum(amount for clique, amount in cliques if clique & left))


def next_number(data: deque[int]) -> int:
    byte: int = take(data)
    return byte if byte < 128 else byte - 128 + 128 * next_number(data)


def group_of(g: Graph, free: set[int], cliques: Cover, body: deque[int]) -> list[int]:
    require(0 <= (index := take(body) - 1) < len(cliques), "a group names no clique")
    members = cliques[index][0] & free
    require(len(members) <= 1, "a clique of a group forces nothing")
    return [index, *(group_of(g, free - g.around(members), cliques, body) if members else [])]


def records_bound(g: Graph, left: set[int], data: deque[int], step: int) -> int:
    head = next_number(data)
    raw, body = deque(take(data) for _ in range(next_number(data))), deque[int]()
    while raw:
        body.append(next_number(raw))
    if head == 0:
        require(10 * len(left) < 9 * len(g.w), "a new order is too long")
        return records_bound(g.reordered(list(body), left), set(range(len(left))), data, step)
    cliques, uncovered = greedy_cover(g, left, take(body) * step)
    covered, branches = left - set(uncovered), []
    claims: list[tuple[int, int, int]] = []
    for v in uncovered:
        if not body or body[0] == 0:
            branches.append(v)
            if body:
                body.popleft()
            continue
        unpaid = g.w[v]
        while unpaid > 0:
            group = group_of(g, covered - g.near[v], cliques, body)
            require(len(group) <= len(cliques), "a group is too long")
            rivals = [(clique, share) for u, clique, share in claims if u not in g.near[v]]
            spare = (cliques[c][1] - sum(s for clique, s in rivals if clique == c) for c in group)
            require((share := min(unpaid, *spare)) > 0, "a group has nothing to spare")
            claims += [(v, c, share) for c in group]
            unpaid -= share
    require(not body and len(branches) == head - 1, "a record has the wrong length or branches")
    best = sum(amount for _, amount in cliques)
    for v in reversed(branches):
        left = left - {v}
        best = max(best, g.w[v] + records_bound(g, left - g.near[v], data, step))
    return int(best)


def tree_bound(g: Graph, node: Json) -> int:
    g, moves = g.reordered(node["order"], g.w), deque(node["moves"])
    require(min(moves, default=0) >= 0, "a move is negative")
    data = deque(b"".join(base64.b64decode(s, validate=True) for s in node["records"]))
    if data:
        bound = records_bound(g, set(g.w), data, math.gcd(*g.w.values()))
    else:
        bound = moves_bound(g, set(g.w), moves)
    require(not data and not moves, "a tree goes on after its end")
    return bound


# ---- Duals and factors ----


def dual_bound(g: Graph, node: Json, unit: Fraction) -> Fraction:
    if (n := len(g.w)) > MOST_DUAL_VERTICES:
        raise BeyondError(f"a dual has {n} vertices, and the limit is {MOST_DUAL_VERTICES}")
    z = {(n, n): Fraction(node["t"])}
    for v, q, diagonal in zip(g.w, node["q"], node["diagonal"], strict=True):
        z[v, n], z[v, v] = Fraction(q), Fraction(diagonal)
        require(-2 * z[v, n] - z[v, v] >= g.w[v] * unit, "a dual misses a weight")
    z |= zip(g.edges(), map(Fraction, node["off_diagonal"]), strict=True)
    scale = max(entry.denominator for entry in z.values())
    rows = [[int(z.get((i, j), 0) * scale) for j in range(i, n + 1)] for i in range(n + 1)]
    # Bareiss's elimination on the upper triangle, whose pivots are the leading minors.
    previous = 1
    while rows:
        (pivot, *top), *rows = rows
        require(pivot > 0, "a dual is not positive definite")
        for i, row in enumerate(rows):
            row[:] = [(pivot * x - top[i] * top[i + j]) // previous for j, x in enumerate(row)]
        previous = pivot
    return z[n, n] / unit


def factor_bound(g: Graph, factor: Json, unit: Fraction) -> Fraction:
    rank, entries = factor["rank"], list(map(Fraction, factor["entries"]))
    if not entries or len(entries) != rank * len(g.w):
        return ZERO

    def dot(u: int, v: int) -> Fraction:
        return abs(sum((entries[u * rank + k] * entries[v * rank + k] for k in range(rank)), ZERO))

    dots = {v: {u: dot(u, v) for u in g.closed(v)} for v in g.w}
    mean = g.weight(g.w) * unit / len(g.w)
    scale = Fraction(4) ** math.floor(math.log2(mean) / 2 + 0.5)
    price, best = dict.fromkeys(g.w, Fraction(1)), ZERO
    for _ in range(4):
        length = {v: sum(d * price[u] for u, d in dots[v].items()) / price[v] or 1 for v in g.w}
        value = {v: g.w[v] * entries[v * rank] ** 2 / length[v] for v in g.w}
        best = max(best, sum(value.values(), ZERO))
        # Any positive prices are sound, so a rounded root does no harm.
        squares = {v: min(max(value[v] * unit / scale / length[v], 1e-12), 1e12) for v in g.w}
        price = {v: Fraction(math.sqrt(squares[v])) for v in g.w}
    return best


# ---- The proof ----

THETA_RULES = ["reduce", "split", "reorder", "cover", "dual"]
ALPHA_RULES = [*THETA_RULES, "branch", "settle", "patches", "tree"]


def in_units(g: Graph) -> tuple[Graph, Fraction]:
    """The graph with its weights rounded up to whole units, and the unit."""
    positive, total = [Fraction(w) for w in g.w.values() if w > 0], 0.0
    for weight in positive:
        total += float(weight)  # The built-in sum rounds differently from Python 3.12 on.
    unit = min((Fraction(w.numerator & -w.numerator, w.denominator) for w in positive), default=1)
    unit = max(unit, Fraction(2) ** (math.frexp(total)[1] - 124))
    units = {v: max(math.ceil(Fraction(w) / unit), 0) for v, w in g.w.items()}
    return Graph(units, g.near, len(units)), Fraction(unit)


def as_double(value: Fraction, towards: float) -> float:
    near = float(value)
    is_fine = near >= value if towards > 0 else near <= value
    return near if is_fine else math.nextafter(near, towards)


@dataclass
class Walk:
    """Takes the nodes in preorder. Bounds are in units; `lower` gathers the lower bound on θ."""

    nodes: deque[Json]
    unit: Fraction
    is_theta: bool = False
    lower: Fraction = ZERO

    def bound(self, g: Graph) -> Any:
        node = take(self.nodes)
        rules = THETA_RULES if self.is_theta else ALPHA_RULES
        require(node["rule"] in rules, f"a node '{node['rule']}' cannot stand here")
        bound = self.rule_bound(g, node)
        if not self.is_theta:
            step = math.gcd(*g.w.values()) or 1
            return min(bound, g.weight(g.w)) // step * step
        if node["rule"] in ("cover", "dual"):
            require(g.is_stable(chosen := g.members(node["set"])), "a set is not stable")
            self.lower += max(g.weight(chosen), factor_bound(g, node["factor"], self.unit))
        return bound

    def rule_bound(self, g: Graph, node: Json) -> Any:
        match node["rule"]:
            case "reduce":
                offset, kernel = reduce(g, node, THETA_STEPS if self.is_theta else ALPHA_STEPS)
                self.lower += offset
                return offset + self.bound(kernel)
            case "split":
                parts = list(g.components())
                require(len(parts) == node["parts"], "a split miscounts the components")
                return sum(self.bound(part) for part in parts)
            case "reorder":
                return self.bound(g.reordered(node["order"], g.w))
            case "branch":
                (v,) = g.distinct([node["vertex"]])
                return max(g.w[v] + self.bound(g.without(g.closed(v))), self.bound(g.without({v})))
            case "settle":
                _, bounds = patch_bounds(g, node, node["discarded"])
                return max([*bounds, self.bound(g.without(set(node["discarded"])))])
            case "patches":
                return patch_bounds(g, node, [])[0]
            case "cover":
                return cover_bound(g, node)
            case "dual":
                return dual_bound(g, node, self.unit)
        return tree_bound(g, node)

    def cliques_bound(self, g: Graph) -> Any:
        node = take(self.nodes)
        bound, core, backwards = node["bound"], node["core"], node["order"][::-1]
        g, place = g.reordered(backwards, g.w), {v: k for k, v in enumerate(backwards)}
        require(bound >= 0 and 0 <= core <= len(g.w), "the bound or the core is out of range")
        require(place.keys() >= set(node["vertices"]), "a problem names no vertex")
        later = {v: [u for u in g.near[v] if u < v and g.w[v] > 0] for v in g.w}

        def problem(vertices: Iterable[int]) -> Graph:
            return g.induced(sorted(v for v in vertices if g.w[v] > 0)).complement()

        parents = [place[v] for v in node["vertices"]]
        for v, rival in zip(parents, node["rivals"], strict=True):
            require(g.w[v] + self.child_bound(problem(later[v]), rival) <= bound, "a child is open")
        require(not core or self.child_bound(problem(range(core)), 0) <= bound, "the core is open")
        for v in set(range(core, len(g.w))) - set(parents):
            if g.w[v] + g.weight(later[v]) > bound:
                h = problem(later[v])
                colours, _ = greedy_cover(h, set(h.w), h.weight(h.w))
                require(g.w[v] + sum(a for _, a in colours) <= bound, "a colouring is too heavy")
        return bound

    def child_bound(self, h: Graph, rival: int) -> Any:
        has_rival = 0 < rival < h.weight(h.w) and h.weight(h.w) * self.unit < 4e299
        h = Graph({v: w * self.unit for v, w in h.w.items()}, h.near, len(h.w))
        if has_rival:
            h.add(as_double(rival * self.unit, -math.inf), set(h.w))
        h, unit = in_units(h)
        return Walk(self.nodes, unit).bound(h) * unit / self.unit


# ---- The file ----

PATCHES = {"patches": [[int]], "shares": [int], "exponent": int}
DUAL = {"t": float, "q": [float], "diagonal": [float], "off_diagonal": [float]}
RULES: Json = {
    "reduce": {"steps": [list], "flows": [int]},
    "split": {"parts": int},
    "reorder": {"order": [int]},
    "branch": {"vertex": int},
    "settle": {**PATCHES, "discarded": [int]},
    "cliques": {"order": [int], "bound": int, "vertices": [int], "rivals": [int], "core": int},
    "cover": {"cliques": [[int]], "amounts": [int]},
    "patches": PATCHES,
    "tree": {"order": [int], "moves": [int], "records": [str]},
    "dual": {"proof": ("cholesky", "lanczos"), "margin": float, **DUAL},
}
LOWER_BOUNDS = {"set": [int], "factor": {"rank": int, "entries": [float]}}
HEAD = {"format": ("thetaset-certificate",), "version": float, "kind": ("solve", "theta")}
CLAIMS = {**HEAD, "digest": str, "lower": float, "upper": float, "set": [int]}
VERSIONS = {
    1: {**CLAIMS, **RULES["reduce"], "components": [dict]},
    2: {**CLAIMS, "proof": [dict]},
    3: {**CLAIMS, "proof": [dict], "keep": [int], "exclude": [int]},
}


def conformed(value: Any, shape: Any, name: str) -> Any:
    """The value, which must have that shape. Missing fields become 0 or empty."""
    if type(shape) is dict and type(value) is dict:
        require(value.keys() <= shape.keys(), f"{name} has an unknown key")
        empty = {key: type(s)() if type(s) in (list, dict) else 0 for key, s in shape.items()}
        return {key: conformed(inner, shape[key], key) for key, inner in (empty | value).items()}
    if type(shape) is list and type(value) is list:
        return [conformed(inner, shape[0], name) for inner in value]
    if shape is float:
        require(type(value) in (int, float) and math.isfinite(value), f"{name} is no number")
        return float(value)
    require(value in shape if type(shape) is tuple else type(value) is shape, f"{name} is unfit")
    return value


def flat_node(node: Json) -> Json:
    """Its rule's fields, with "rule", "set" and "factor" beside them."""
    rule, *others = [key for key in node if key not in LOWER_BOUNDS] or [""]
    require(rule in RULES and not others, "a node does not have exactly one rule")
    fields: Json = conformed(node, {rule: RULES[rule], **LOWER_BOUNDS}, "a node")
    return {"rule": rule, **fields.pop(rule), **fields}


def unique_keys(pairs: list[tuple[str, Any]]) -> Json:
    require(len(dict(pairs)) == len(pairs), "a key is repeated")
    return dict(pairs)


def parse(text: bytes) -> Json:
    raw = json.loads(text.decode(), object_pairs_hook=unique_keys)
    require(type(raw) is dict and raw.get("version") in VERSIONS, "the version is unknown")
    require(raw.keys() == VERSIONS[raw["version"]].keys(), "a key is missing or unknown")
    file: Json = conformed(raw, VERSIONS[raw["version"]], "the file")
    if file["version"] == 1:
        leaves, root = file["components"], {key: file[key] for key in RULES["reduce"]}
        require(all(leaf.keys() & {"cover", "dual", "tree"} for leaf in leaves), "a leaf is unfit")
        file["proof"] = [{"reduce": root}, {"split": {"parts": len(leaves)}}, *leaves]
    return file


def digest(g: Graph) -> str:
    ends, weights = list(chain(*g.edges())), [w + 0.0 for w in g.w.values()]
    layout = f"<2q{len(weights)}d{len(ends)}i"
    data = struct.pack(layout, len(weights), len(ends) // 2, *weights, *ends)
    return hashlib.sha256(data).hexdigest()


def restricted(g: Graph, file: Json, is_cliques: bool) -> Graph:
    keep, exclude = g.members(file["keep"]), g.distinct(file["exclude"])
    require(file["kind"] == "solve" and keep | exclude, "it restricts nothing, or θ")
    require(keep <= set(file["set"]), "the set lacks a kept vertex")
    # The set is checked later against the new weights, and with it the kept vertices.
    barred = {v for v in g.w if keep - g.closed(v)} if is_cliques else g.around(keep)
    return Graph(g.w | dict.fromkeys(barred | exclude, 0.0), g.near)


def check(
    g: Graph, text: bytes, complement: bool, keep: Iterable[int] = (), exclude: Iterable[int] = ()
) -> tuple[float, float]:
    """The lower and upper bound that the certificate proves, if they bear out its claims."""
    file = parse(text)
    for key, given in (("keep", keep), ("exclude", exclude)):
        require(file.get(key, []) == sorted(set(given)), f"it was made with another --{key}")
    nodes, is_theta = deque(map(flat_node, file["proof"])), file["kind"] == "theta"
    root = nodes[0]["rule"] if nodes else ""
    is_cliques = root == "cliques" and not is_theta
    require(is_cliques or root == "reduce", "the proof does not start with a reduction")
    g = g.complement() if complement != is_cliques else g
    require(file["digest"] == digest(g), "it is for another graph or other weights")
    g = restricted(g, file, is_cliques) if "keep" in file else g
    rounded, unit = in_units(g)
    walk = Walk(nodes, unit, is_theta)
    bound = walk.cliques_bound(rounded) if is_cliques else walk.bound(rounded)
    require(not nodes, "the proof goes on after its end")
    upper = as_double(bound * unit, math.inf)
    if is_theta:
        raised = sum(rounded.w[v] * unit - Fraction(max(w, 0)) for v, w in g.w.items())
        lower = as_double(max(walk.lower * unit - raised, ZERO), -math.inf)
        require(file["lower"] <= lower * (1 + 1e-10), f"it proves only the lower bound {lower}")
    else:
        chosen = g.members(file["set"])
        require((g.is_clique if is_cliques else g.is_stable)(chosen), "the set is not stable")
        lower = float(sum(Fraction(g.w[v]) // unit for v in chosen) * unit)
        require(file["lower"] == lower, f"the set weighs {lower}")
    require(file["upper"] >= upper, f"it proves only the upper bound {upper}")
    return lower, upper


def verdict(g: Graph, text: bytes, complement: bool, *lists: Iterable[int]) -> tuple[int, str]:
    """The exit code and the line to print."""
    try:
        return 0, "valid: lower {}, upper {}".format(*check(g, text, complement, *lists))
    except (InvalidError, ValueError, TypeError, OverflowError) as fault:
        return 1, f"not valid: {fault}"
    except (BeyondError, RecursionError, MemoryError) as limit:
        return 3, f"beyond this checker: {str(limit) or 'out of memory'}"


# ---- The command line ----


def read(path: Path) -> bytes:
    data = path.read_bytes()
    if data.startswith(b"\x28\xb5\x2f\xfd"):
        raise ValueError(f"decompress {path} with zstd first")
    for magic, module in ((b"\x1f\x8b", gzip), (b"BZh", bz2), (b"\xfd7zXZ", lzma)):
        if data.startswith(magic):
            return bytes(module.decompress(data))
    return data


def read_dimacs(path: Path) -> Graph:
    g = Graph({}, {})
    for number, line in enumerate(read(path).decode(errors="replace").splitlines(), 1):
        match line.split():
            case [] | ["c", *_]:
                pass
            case ["p", _, n, _] if not g.w:
                g = Graph(dict.fromkeys(range(int(n)), 1.0), {v: set() for v in range(int(n))})
            case ["n" | "v", v, w] if int(v) - 1 in g.w and math.isfinite(float(w)):
                g.w[int(v) - 1] = float(w)
            case ["e", u, v] if int(u) - 1 in g.w and int(v) - 1 in g.w:
                g.join(int(u) - 1, {int(v) - 1} - {int(u) - 1})
            case _:
                raise ValueError(
                    f"line {number} of {path} is not plain DIMACS; use thetaset convert"
                )
    return g


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path, help="in DIMACS, as `thetaset convert` writes it")
    parser.add_argument("certificate", type=Path)
    parser.add_argument("--complement", action="store_true", help="as it was given to thetaset")
    for flag in ("--keep", "--exclude"):
        parser.add_argument(flag, type=Path, metavar="FILE", help="likewise; one vertex a line")
    arguments = parser.parse_args()
    try:
        graph, text = read_dimacs(arguments.graph), read(arguments.certificate)
        files = (arguments.keep, arguments.exclude)
        lists = [[int(v) - 1 for v in read(file).split()] if file else [] for file in files]
    except (OSError, ValueError, EOFError, lzma.LZMAError, zlib.error) as fault:
        parser.error(str(fault))
    sys.setrecursionlimit(50_000)
    code, line = verdict(graph, text, arguments.complement, *lists)
    print(line)
    return code


if __name__ == "__main__":
    sys.exit(main())
