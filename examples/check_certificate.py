#!/usr/bin/env python3
"""Checks a thetaset certificate made with --no-reductions, with none of thetaset's code.

    check_certificate.py GRAPH.dimacs CERTIFICATE.json

docs/certificates.md defines the format. Duals are checked as dense matrices, which suits
components of up to a few thousand vertices.
"""

import base64
import hashlib
import itertools
import json
import math
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

# The dense proof has wider margins than thetaset's, so it may fall short of a claim by this share.
TOLERANCE = 1e-6
CLOSE, BRANCH, DROP, DESCEND, SPLIT = range(5)
MOST_PATCH_EXPONENT = 125


@dataclass
class Graph:
    weights: list[Fraction]
    neighbors: list[set[int]]

    def edges(self) -> list[tuple[int, int]]:
        return [(u, v) for u, row in enumerate(self.neighbors) for v in sorted(row) if u < v]

    def induced(self, vertices: list[int]) -> "Graph":
        position = {v: i for i, v in enumerate(vertices)}
        rows = [{position[u] for u in self.neighbors[v] if u in position} for v in vertices]
        return Graph([self.weights[v] for v in vertices], rows)

    def reordered(self, order: list[int]) -> "Graph":
        require(sorted(order) == list(range(len(self.weights))), "an order is no order")
        return self.induced(order)

    def without(self, vertices: set[int]) -> "Graph":
        return self.induced([v for v in range(len(self.weights)) if v not in vertices])

    def components(self) -> Iterator["Graph"]:
        left = set(range(len(self.weights)))
        while left:
            vertices = self.component(min(left), left)
            left -= vertices
            yield self.induced(sorted(vertices))

    def component(self, root: int, within: set[int]) -> set[int]:
        reached, frontier = {root}, {root}
        while frontier:
            frontier = {u for v in frontier for u in self.neighbors[v] & within} - reached
            reached |= frontier
        return reached

    def weight(self, vertices: set[int]) -> Fraction:
        return sum((self.weights[v] for v in vertices), Fraction(0))


def require(condition: bool, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def read_dimacs(path: Path) -> Graph:
    graph = Graph([], [])
    for kind, *words in filter(None, map(str.split, path.read_text().splitlines())):
        if kind == "p":
            graph = Graph([Fraction(1)] * int(words[1]), [set() for _ in range(int(words[1]))])
        elif kind in ("n", "v"):
            graph.weights[int(words[0]) - 1] = Fraction(float(words[1]))
        elif kind == "e" and words[0] != words[1]:
            u, v = int(words[0]) - 1, int(words[1]) - 1
            graph.neighbors[u].add(v)
            graph.neighbors[v].add(u)
    return graph


def digest(graph: Graph) -> str:
    edges = graph.edges()
    parts = [struct.pack("<qq", len(graph.weights), len(edges))]
    parts += [struct.pack("<d", float(weight)) for weight in graph.weights]
    parts += [struct.pack("<ii", *edge) for edge in edges]
    return hashlib.sha256(b"".join(parts)).hexdigest()


def common_divisor(weights: list[Fraction]) -> Fraction:
    """Of positive numbers whose denominators are powers of two."""
    scale = max((weight.denominator for weight in weights), default=1)
    return Fraction(math.gcd(*(int(weight * scale) for weight in weights)) or 1, scale)


def weight_unit(graph: Graph) -> Fraction:
    positive = [weight for weight in graph.weights if weight > 0]
    divisor = common_divisor(positive)
    exact = Fraction(divisor.numerator & -divisor.numerator, divisor.denominator)
    return max(exact, Fraction(2) ** (math.frexp(sum(map(float, positive)))[1] - 124))


def set_weight(graph: Graph, vertices: list[int]) -> Fraction:
    chosen = set(vertices)
    require(chosen <= set(range(len(graph.weights))), "a set leaves the graph")
    require(not any(graph.neighbors[v] & chosen for v in chosen), "a set is not stable")
    return graph.weight(chosen)


def cover_bound(graph: Graph, cover: dict[str, Any], unit: Fraction) -> Fraction:
    uncovered, total = dict(enumerate(graph.weights)), Fraction(0)
    for clique, units in zip(cover["cliques"], cover["amounts"], strict=True):
        amount = Fraction(units) * unit
        require(amount >= 0, "an amount is negative")
        total += amount
        for v in set(clique):
            uncovered[v] -= amount
            require(set(clique) - graph.neighbors[v] == {v}, "the cover holds a non-clique")
    require(max(uncovered.values(), default=0) <= 0, "the cover leaves weight uncovered")
    return total


def dual_bound(graph: Graph, dual: dict[str, Any]) -> Fraction:
    """If Cholesky succeeds on A of order n, then A + (n + 2)² 2⁻⁵² diag(A) is semidefinite."""
    for weight, q, diagonal in zip(graph.weights, dual["q"], dual["diagonal"], strict=True):
        require(-2 * Fraction(q) - Fraction(diagonal) >= weight, "the dual misses a weight")
    diagonals = np.array([*dual["diagonal"], dual["t"]], dtype=float)
    require(diagonals.min() > 1e-100 and diagonals.max() < 1e100, "the diagonal is out of range")
    margin = (len(diagonals) + 2) ** 2 * 2.0**-52
    matrix = np.diag(diagonals * (1 + margin))
    matrix[-1, :-1] = matrix[:-1, -1] = dual["q"]
    for (u, v), value in zip(graph.edges(), dual["off_diagonal"], strict=True):
        matrix[u, v] = matrix[v, u] = value
    require(bool(np.isfinite(np.linalg.cholesky(matrix)).all()), "the dual is not finite")
    # Raising the diagonal raises t, and uncovers that much of each weight.
    return Fraction(dual["t"]) + Fraction(3 * margin * diagonals.sum())


def greedy_cover(graph: Graph, first: set[int], left: set[int]) -> Fraction:
    uncovered, total = {v: graph.weights[v] for v in sorted(first)}, Fraction(0)
    while uncovered:
        clique: set[int] = set()
        for v in uncovered:
            if clique <= graph.neighbors[v]:
                clique.add(v)
        amount = min(uncovered[v] for v in clique)
        total += amount if clique & left else 0
        for v in clique:
            uncovered[v] -= amount
            if uncovered[v] == 0:
                del uncovered[v]
    return total


def node_bound(graph: Graph, first: set[int], moves: Iterator[int]) -> Fraction:
    left, best = set(first), Fraction(0)
    for move in moves:
        v, kind = divmod(move, 5)
        if kind == CLOSE:
            return max(best, greedy_cover(graph, first, left))
        if kind == DESCEND:
            return max(best, node_bound(graph, left, moves))
        require(v in left, "a move names no candidate")
        if kind == SPLIT:
            part = graph.component(v, left)
            return max(best, node_bound(graph, part, moves) + node_bound(graph, left - part, moves))
        rest = left - graph.neighbors[v]
        left.remove(v)
        if kind == BRANCH:
            best = max(best, graph.weights[v] + node_bound(graph, rest - {v}, moves))
        else:
            swaps = graph.neighbors[v] & left
            replaceable = (
                graph.weights[u] >= graph.weight(graph.neighbors[u] & rest) for u in swaps
            )
            require(any(replaceable), "a dropped vertex cannot be replaced")
    raise ValueError("the tree ends too soon")


def numbers_in(data: Iterator[int]) -> Iterator[int]:
    value = shift = 0
    for byte in data:
        value, shift = value | (byte & 127) << shift, shift + 7
        if byte < 128:
            yield value
            value = shift = 0


def cliques_up_to(graph: Graph, left: set[int], limit: Fraction) -> list[tuple[set[int], Fraction]]:
    """Greedy cliques with their amounts. The vertices that they cover leave `left`."""
    uncovered, cliques = {v: graph.weights[v] for v in sorted(left)}, []
    while uncovered and limit > 0:
        clique: set[int] = set()
        for v in uncovered:
            clique |= {v} if clique <= graph.neighbors[v] else set()
        amount = min(limit, *(uncovered[v] for v in clique))
        cliques.append((clique, amount))
        limit -= amount
        uncovered = {v: rest for v, w in uncovered.items() if (rest := w - amount * (v in clique))}
    left.intersection_update(uncovered)
    return cliques


def grouped_node(
    graph: Graph, candidates: set[int], body: Iterator[int], step: Fraction
) -> tuple[Fraction, list[int]]:
    """The branches of a record, and a bound on the other candidates."""
    left, branches = set(candidates), []
    cliques = cliques_up_to(graph, left, next(body, 0) * step)
    claims: list[tuple[int, set[int], Fraction]] = []
    for v in sorted(left):
        first = next(body, 0)
        if first == 0:
            branches.append(v)
            continue
        names, unpaid = itertools.chain([first], body), graph.weights[v]
        while unpaid > 0:
            possible, group, members = candidates - left, set(), {v}
            while members:
                possible -= graph.neighbors[members.pop()]
                index = next(names, 0) - 1
                require(0 <= index < len(cliques), "a group names no clique")
                group.add(index)
                members = cliques[index][0] & possible
                require(len(members) <= 1, "a clique of a group forces nothing")
            rivals = [(used, share) for u, used, share in claims if u not in graph.neighbors[v]]
            spare = (cliques[c][1] - sum(s for used, s in rivals if c in used) for c in group)
            claims.append((v, group, min(unpaid, *spare)))
            require(claims[-1][2] > 0, "a group has nothing to spare")
            unpaid -= claims[-1][2]
    return sum((amount for _, amount in cliques), Fraction(0)), branches


def records_bound(graph: Graph, left: set[int], data: Iterator[int], step: Fraction) -> Fraction:
    header = list(itertools.islice(numbers_in(data), 2))
    require(len(header) == 2, "the tree ends too soon")
    body = numbers_in(iter(bytes(itertools.islice(data, header[1]))))
    if header[0] == 0:
        order = list(body)
        require(sorted(order) == sorted(left), "an order is no order")
        return records_bound(graph.induced(order), set(range(len(order))), data, step)
    best, branches = grouped_node(graph, left, body, step)
    for v in reversed(branches):
        left = left - {v}
        below = records_bound(graph, left - graph.neighbors[v], data, step)
        best = max(best, graph.weights[v] + below)
    return best


def tree_bound(graph: Graph, tree: dict[str, Any]) -> Fraction:
    if records := b"".join(map(base64.b64decode, tree.get("records", []))):
        step = common_divisor(graph.weights)
        return records_bound(
            graph.reordered(tree["order"]), set(tree["order"]), iter(records), step
        )
    return node_bound(graph.reordered(tree["order"]), set(tree["order"]), iter(tree["moves"]))


def patch_alpha(graph: Graph, patch: list[int], shares: list[Fraction]) -> Fraction:
    """Decides the vertices in their order. A set of places in the patch is a bit mask."""
    clashes = [sum(1 << k for k in row) for row in graph.induced(patch).neighbors]

    @cache
    def best(free: int) -> Fraction:
        if not free:
            return Fraction(0)
        first = (free & -free).bit_length() - 1
        rest = free & (free - 1)
        return max(best(rest), shares[first] + best(rest & ~clashes[first]))

    return best((1 << len(patch)) - 1)


def patches_bound(graph: Graph, leaf: dict[str, Any], unit: Fraction) -> Fraction:
    """The first patch that holds a vertex also gets what the shares leave of its weight."""
    owners = [v for patch in leaf["patches"] for v in patch]
    numbers = [*owners, *leaf["shares"], leaf["exponent"]]
    require(all(type(number) is int for number in numbers), "a patch has a fraction")
    require(all(0 <= v < len(graph.weights) for v in owners), "a patch leaves the graph")
    require(abs(leaf["exponent"]) <= MOST_PATCH_EXPONENT, "the exponent is out of range")
    shares = [share * unit * Fraction(2) ** leaf["exponent"] for share in leaf["shares"]]
    left = dict(enumerate(graph.weights))
    for v, share in zip(owners, shares, strict=True):
        left[v] -= share
    total, stated = Fraction(0), iter(shares)
    for patch in leaf["patches"]:
        require(len(set(patch)) == len(patch), "a patch repeats a vertex")
        total += patch_alpha(graph, patch, [next(stated) + left.pop(v, 0) for v in patch])
    return total + sum(left.values())


def factor_bound(graph: Graph, factor: dict[str, Any]) -> float:
    """In plain floating point, whose errors are far below TOLERANCE."""
    weights = np.array(graph.weights, dtype=float)
    vectors = np.reshape(np.array(factor["entries"], dtype=float), (len(weights), factor["rank"]))
    overlaps = np.zeros((len(weights), len(weights)))
    for u, v in graph.edges():
        overlaps[u, v] = overlaps[v, u] = abs(vectors[u] @ vectors[v])
    scale = 4.0 ** math.floor(math.log2(weights.mean()) / 2 + 0.5)
    prices, best = np.ones(len(weights)), 0.0
    for _ in range(4):
        lengths = (vectors**2).sum(axis=1) + overlaps @ prices / prices + 1e-200
        values = weights * vectors[:, 0] ** 2 / lengths
        best = max(best, float(values.sum()))
        prices = np.clip(np.sqrt(values / scale / lengths), 1e-6, 1e6)
    require(math.isfinite(best), "the factor is not finite")
    return best


@dataclass
class Walk:
    """Reads the nodes of a proof in preorder. For theta, it sums the leaves' lower bounds."""

    nodes: Iterator[dict[str, Any]]
    unit: Fraction
    is_theta: bool
    theta_lower: Fraction = Fraction(0)

    def bound(self, graph: Graph) -> Fraction:
        node = next(self.nodes, {})
        require(bool(node), "the proof ends too soon")
        is_for_theta = not node.keys() & {"branch", "tree", "patches"}
        require(is_for_theta or not self.is_theta, "a search does not bound theta")
        if "reduce" in node:
            require(not node["reduce"]["steps"], "it has reductions; make it with --no-reductions")
            return self.bound(graph.without({v for v, w in enumerate(graph.weights) if w <= 0}))
        if "split" in node:
            parts = list(graph.components())
            require(len(parts) == node["split"]["parts"], "a component has no proof")
            return sum(map(self.bound, parts), Fraction(0))
        if "reorder" in node:
            return self.bound(graph.reordered(node["reorder"]["order"]))
        if "branch" in node:
            v = node["branch"]["vertex"]
            require(0 <= v < len(graph.weights), "a branch names no vertex")
            taken = graph.weights[v] + self.bound(graph.without(graph.neighbors[v] | {v}))
            return max(taken, self.bound(graph.without({v})))
        return self.leaf_bound(graph, node)

    def leaf_bound(self, graph: Graph, leaf: dict[str, Any]) -> Fraction:
        if "cover" in leaf:
            bound = cover_bound(graph, leaf["cover"], self.unit)
        elif "dual" in leaf:
            bound = dual_bound(graph, leaf["dual"])
        elif "patches" in leaf:
            bound = patches_bound(graph, leaf["patches"], self.unit)
        else:
            bound = tree_bound(graph, leaf["tree"])
        if not self.is_theta:
            return bound - bound % common_divisor(graph.weights)
        from_factor = factor_bound(graph, leaf["factor"]) if "factor" in leaf else 0
        self.theta_lower += max(set_weight(graph, leaf.get("set", [])), Fraction(from_factor))
        return bound


def nodes_of(certificate: dict[str, Any]) -> list[dict[str, Any]]:
    if certificate["version"] == 2:
        return list(certificate["proof"])
    require(certificate["version"] == 1, "unknown version")
    leaves = certificate["components"]
    return [{"reduce": {"steps": certificate["steps"]}}, {"split": {"parts": len(leaves)}}, *leaves]


def check(graph: Graph, certificate: dict[str, Any]) -> tuple[float, float]:
    """The lower and upper bound that the certificate proves. Raises if they miss its claims."""
    nodes = nodes_of(certificate)
    require(certificate["digest"] == digest(graph), "it is for another graph or other weights")
    require("reduce" in nodes[0], "the proof does not start with a reduction")
    walk = Walk(iter(nodes), weight_unit(graph), certificate["kind"] == "theta")
    upper = walk.bound(graph)
    lower = walk.theta_lower if walk.is_theta else set_weight(graph, certificate["set"])
    require(certificate["lower"] <= lower * (1 + TOLERANCE), "the lower bound is not proved")
    require(certificate["upper"] >= upper * (1 - TOLERANCE), "the upper bound is not proved")
    return float(lower), float(upper)


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    sys.setrecursionlimit(20_000)
    graph, text = read_dimacs(Path(sys.argv[1])), Path(sys.argv[2]).read_text()
    try:
        lower, upper = check(graph, json.loads(text))
    except (ValueError, LookupError, TypeError, OverflowError, np.linalg.LinAlgError) as fault:
        print(f"not valid: {fault}")
        return 1
    print(f"valid: lower {lower}, upper {upper}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
