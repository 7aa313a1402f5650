"""The weighted stability number by integer programming, which shares nothing with thetaset."""

import gc
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from .instances import Graph
from .process import Json, RunError


def solve_exactly(graph: Graph) -> Json:
    """max wᵀx over binary x, with at most one vertex from each clique of a cover of the edges."""
    # SciPy is slow to load, and only one suite needs it.
    from scipy import optimize, sparse  # type: ignore[import-untyped]

    cliques = list(cover_edges(graph))
    incidence = sparse.lil_array((max(len(cliques), 1), len(graph.weights)))
    for row, clique in enumerate(cliques):
        incidence[row, clique] = 1
    result = optimize.milp(
        -graph.weights,
        constraints=optimize.LinearConstraint(incidence.tocsr(), ub=1),
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0},
    )
    if result.status != 0:
        raise RunError(f"the integer program failed: {result.message}")
    return {"weight": graph.checked_weight((np.flatnonzero(result.x > 0.5) + 1).tolist())}


def write_integer_program(graph: Graph, path: Path) -> None:
    """The same program in the LP format, where x1 stands for vertex 1."""
    names = [f"x{v}" for v in range(1, len(graph.weights) + 1)]
    terms = (f"{w:+} {name}\n" for w, name in zip(graph.weights.tolist(), names, strict=True))
    rows = (" + ".join([names[v] for v in clique]) + " <= 1\n" for clique in cover_edges(graph))
    with _without_collector(), path.open("w") as file:
        file.writelines(itertools.chain(["Maximize\n"], terms, ["Subject To\n"], rows))
        file.write("\n".join(["Binary", *names, "End\n"]))


def cover_edges(graph: Graph) -> Iterator[list[int]]:
    """Maximal cliques, grown along uncovered edges first. Their vertices count from 0."""
    neighbours = _neighbour_sets(graph)
    uncovered = [row.copy() for row in neighbours]
    for first, open_ends in enumerate(uncovered):
        while open_ends:
            clique = [first, open_ends.pop()]
            candidates = neighbours[first] & neighbours[clique[1]]
            while candidates:
                for member in clique:
                    if wanted := candidates & uncovered[member]:
                        break
                clique.append(max(wanted or candidates))
                candidates &= neighbours[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            yield clique


def _neighbour_sets(graph: Graph) -> list[set[int]]:
    tails, heads = graph.edges.ravel() - 1, graph.edges[:, ::-1].ravel() - 1
    joined = heads[np.argsort(tails, kind="stable")].tolist()
    ends = np.cumsum(np.bincount(tails, minlength=len(graph.weights))).tolist()
    return [set(joined[start:end]) for start, end in itertools.pairwise([0, *ends])]


@contextmanager
def _without_collector() -> Iterator[None]:
    """Python's collector would walk over millions of sets again and again, and free none."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
