"""The weighted stability number by integer programming, which shares nothing with thetaset."""

import numpy as np
from scipy import optimize, sparse  # type: ignore[import-untyped]

from .instances import Graph
from .process import Json, RunError


def solve_exactly(graph: Graph) -> Json:
    """max wᵀx over binary x, with at most one vertex from each clique of a cover of the edges."""
    cliques = _cover_edges(graph)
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


def _cover_edges(graph: Graph) -> list[list[int]]:
    """Maximal cliques, grown along uncovered edges first. Sets of vertices are bit masks."""
    neighbours = [0] * len(graph.weights)
    for u, v in (graph.edges - 1).tolist():
        neighbours[u] |= 1 << v
        neighbours[v] |= 1 << u
    uncovered = neighbours.copy()
    cliques = []
    for first in range(len(neighbours)):
        while uncovered[first]:
            clique, candidates, wanted = [first], neighbours[first], uncovered[first]
            while candidates:
                clique.append((candidates & wanted or candidates).bit_length() - 1)
                candidates &= neighbours[clique[-1]]
                wanted |= uncovered[clique[-1]]
            members = sum(1 << v for v in clique)
            for v in clique:
                uncovered[v] &= ~members
            cliques.append(clique)
    return cliques
