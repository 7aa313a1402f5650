"""Sound proofs that no solver would write, and changes to certificates."""

import base64
import copy
import itertools
import math
import random
from collections import deque
from collections.abc import Iterator

from both_checkers import checker

from helpers.program import Graph, Json

STEPS = {rule.__name__: rule for rule in checker.ALPHA_STEPS}
LEAVES = ["cover", "patches", "moves", "records"]
# The last two need more than 53 bits for their sums, and the very last more than 124.
WEIGHTS = [[1], [1, 2, 3], [2, 4, 6, 18], [-1, 0, 1, 2, 5], [0.1, 0.2, 0.7], [1e-30, 0.3, 1e20]]


def random_graph(draw: random.Random, most_vertices: int = 12) -> Graph:
    n, density, weights = (
        draw.randint(2, most_vertices),
        draw.uniform(0.15, 0.7),
        draw.choice(WEIGHTS),
    )
    pairs = itertools.combinations(range(1, n + 1), 2)
    return Graph(draw.choices(weights, k=n), [e for e in pairs if draw.random() < density])


def shuffled(draw: random.Random, items) -> list:
    return draw.sample(sorted(items), len(items))


def some_of(draw: random.Random, items) -> list:
    return shuffled(draw, items)[: draw.randint(0, len(items))]


def proposed_crown(draw: random.Random, g) -> tuple[list[int], list[int]]:
    left, ends, flows = dict(g.w), [], []
    for i in shuffled(draw, g.w)[:3]:
        for h in shuffled(draw, g.near[i]):
            if flow := min(left[i], left[h]):
                left[i], left[h] = left[i] - flow, left[h] - flow
                ends, flows = [*ends, i, h], [*flows, flow]
    return ends, flows


def proposed_step(draw: random.Random, g, name: str) -> Json:
    """A `reduce` node of one step. It lists the right vertices, but its condition may fail."""
    v = draw.choice(list(g.w))
    u = draw.choice(sorted(g.near[v]) if g.near[v] and name != "twin" else list(g.w))
    if name == "crown":
        ends, flows = proposed_crown(draw, g)
        return {"steps": [[name, *ends]], "flows": flows}
    rest = {
        "simplicial": [],
        "fold": [],
        "heavy": shuffled(draw, g.near[v]),
        "struction": shuffled(draw, g.near[v]),
        "exchange": [u, *shuffled(draw, g.near[u] - g.closed(v))],
        "unconfined": [u, *draw.choices(list(g.w), k=draw.randint(0, 2))],
    }
    return {"steps": [[name, v, *rest.get(name, [u])]], "flows": []}


def kernel_after(g, node: Json):
    """None if the second checker refuses a step."""
    try:
        return checker.reduce(g, node, checker.ALPHA_STEPS)[1]
    except (checker.InvalidError, ValueError):
        return None


def random_reduction(draw: random.Random, g) -> Json:
    node: Json = {"steps": [], "flows": []}
    state = g.without(set())
    state.lighten(state.w, 0)
    for name in draw.choices(list(STEPS), k=draw.randint(0, 8)):
        if not state.w or len(state.w) > 14:
            break
        step = proposed_step(draw, state, name)
        longer = {key: node[key] + step[key] for key in node}
        if kernel_after(g, longer):
            flows = [deque(step["flows"])] if name == "crown" else []
            STEPS[name](state, *flows, *step["steps"][0][1:])
            node = longer
    return node


def random_patches(draw: random.Random, g) -> Json:
    patches = [some_of(draw, g.w) for _ in range(draw.randint(0, 4))]
    shares = [draw.randint(-3, 6) for patch in patches for _ in patch]
    # Finer shares would pass the program's 128 bits where the weights fill them.
    exponent = draw.randint(-2 if g.weight(g.w) < 2**100 else 0, 1)
    return {"patches": patches, "shares": shares, "exponent": exponent}


def random_moves(draw: random.Random, g, first: set[int]) -> Iterator[int]:
    left = set(first)
    while left and draw.random() < 0.75:
        v = draw.choice(sorted(left))
        part, rest = g.component(v, left), left - g.closed(v)
        if left != first and draw.random() < 0.2:
            yield from [checker.DESCEND, *random_moves(draw, g, left)]
            return
        if part != left:
            yield 5 * v + checker.SPLIT
            yield from [*random_moves(draw, g, part), *random_moves(draw, g, left - part)]
            return
        if any(g.w[u] >= g.w[v] + g.weight(g.near[u] & rest) for u in g.near[v] & left):
            yield 5 * v + checker.DROP
        else:
            yield from [5 * v + checker.BRANCH, *random_moves(draw, g, rest)]
        left.remove(v)
    yield checker.CLOSE


def record(head: int, body: list[int]) -> bytes:
    def encoded(number: int) -> bytes:
        return (
            bytes([number]) if number < 128 else bytes([number % 128 + 128]) + encoded(number >> 7)
        )

    data = b"".join(map(encoded, body))
    return encoded(head) + encoded(len(data)) + data


def random_records(draw: random.Random, g, left: set[int], step: int) -> bytes:
    """Without groups, which the solver's own trees supply."""
    if 10 * len(left) < 9 * len(g.w) and draw.random() < 0.3:
        order = shuffled(draw, left)
        return record(0, order) + random_records(
            draw, g.induced(order), set(range(len(order))), step
        )
    limit = draw.randint(0, g.weight(left) // step)
    _, branches = checker.greedy_cover(g, left, limit * step)
    data = record(len(branches) + 1, [limit, *[0] * draw.randint(0, len(branches))])
    for v in reversed(branches):
        left = left - {v}
        data += random_records(draw, g, left - g.near[v], step)
    return data


def random_leaf(draw: random.Random, g, kind: str) -> Json:
    if kind == "patches":
        return {"patches": random_patches(draw, g)}
    order = shuffled(draw, g.w)
    ordered, vertices = g.induced(order), set(g.w)
    if kind == "moves":
        return {"tree": {"order": order, "moves": list(random_moves(draw, ordered, vertices))}}
    if kind == "records":
        data = random_records(draw, ordered, vertices, math.gcd(*g.w.values()) or 1)
        return {"tree": {"order": order, "records": [base64.b64encode(data).decode()]}}
    cover, _ = checker.greedy_cover(ordered, vertices, g.weight(g.w))
    cliques = [[order[k] for k in clique] for clique, _ in cover]
    return {"cover": {"cliques": cliques, "amounts": [amount for _, amount in cover]}}


def random_proof(draw: random.Random, g, depth: int, rule: str = "") -> list[Json]:
    """For a graph whose weights are in units."""
    inner = ["reduce", "split", "reorder", "branch", "settle"]
    rule = rule or draw.choice(inner if depth and g.w else LEAVES)
    if rule in LEAVES:
        return [random_leaf(draw, g, rule)]
    if rule == "reduce":
        children = [kernel_after(g, fields := random_reduction(draw, g))]
    elif rule == "split":
        children = list(g.components())
        fields = {"parts": len(children)}
    elif rule == "reorder":
        fields = {"order": shuffled(draw, g.w)}
        children = [g.induced(fields["order"])]
    elif rule == "branch":
        fields = {"vertex": (v := draw.choice(list(g.w)))}
        children = [g.without(g.closed(v)), g.without({v})]
    else:
        fields = random_patches(draw, g) | {"discarded": some_of(draw, g.w)}
        children = [g.without(set(fields["discarded"]))]
    below = (random_proof(draw, child, depth - 1) for child in children)
    return [{rule: fields}, *itertools.chain(*below)]


def random_clique_proof(draw: random.Random, g, unit) -> list[Json]:
    """Its bound is the total weight."""

    def child(vertices: list[int], rival: int) -> list[Json]:
        h = g.induced([v for v in reversed(vertices) if g.w[v] > 0]).complement()
        h = checker.Graph({v: w * unit for v, w in h.w.items()}, h.near, len(h.w))
        if 0 < rival * unit < h.weight(h.w):
            h.add(checker.as_double(rival * unit, -math.inf), set(h.w))
        return random_proof(draw, checker.in_units(h)[0], 1)

    order, core = shuffled(draw, g.w), draw.randint(0, len(g.w) // 2)
    vertices = some_of(draw, [v for v in g.w if g.w[v] > 0])[:3]
    rivals = [draw.randint(0, max(g.w.values())) for _ in vertices]
    fields = {"order": order, "vertices": vertices, "rivals": rivals, "core": core}
    proof = [{"cliques": fields | {"bound": 2 * g.weight(g.w)}}]
    for v, rival in zip(vertices, rivals, strict=True):
        proof += child([u for u in order[order.index(v) :] if u in g.near[v]], rival)
    return proof + (child(order[-core:], 0) if core else [])


def places_in(value, path: tuple = ()) -> Iterator[tuple[tuple, object, object]]:
    """The container and the key of each part, after the names of the keys that lead to it."""
    for key in value if isinstance(value, dict) else range(len(value)):
        name = (*path, key if isinstance(value, dict) else "*")
        yield name, value, key
        if isinstance(value[key], dict | list):
            yield from places_in(value[key], name)


def with_a_changed_byte(draw: random.Random, text: str) -> str:
    data = bytearray(base64.b64decode(text))
    k = draw.randrange(len(data))
    data[k] = (data[k] + draw.choice([-1, 1])) % 256
    return base64.b64encode(data).decode()


def changed(draw: random.Random, value, name: tuple):
    if "records" in name and isinstance(value, str):
        return with_a_changed_byte(draw, value)
    if isinstance(value, str):
        return draw.choice([*STEPS] if "steps" in name else ["solve", "theta", ""])
    if isinstance(value, list):
        return draw.choice([value[::-1], value[1:], value + value[-1:], []])
    if isinstance(value, dict):
        return draw.choice([{}, value | {"extra": 1}, value | {"set": [0]}])
    if isinstance(value, float):
        return value * draw.choice([-1, 0, 0.7, 1.3])
    return value + draw.choice([-1, 1, -1, 1, 2, -5, 5, 0.5])


def mutants(draw: random.Random, certificate: Json, rounds: int) -> Iterator[Json]:
    """In each round, one change to each kind of place. Only the program reads a `margin`."""
    names = {name for name, _, _ in places_in(certificate) if name[-1] != "margin"}
    for name in sorted(names - {("upper",)}) * rounds:
        mutant = copy.deepcopy(certificate)
        holder, key = draw.choice([(h, k) for n, h, k in places_in(mutant) if n == name])
        if draw.random() < 0.15:
            del holder[key]
        else:
            holder[key] = changed(draw, holder[key], name)
        yield mutant
