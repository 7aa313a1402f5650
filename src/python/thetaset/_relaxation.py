"""The SDP behind θ, and the value function approximations (VFA) that round it.

Every weight must be positive here. Arrays follow the order of Graph.labels and Graph.edges.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._graph import Graph, GraphLike
from ._inputs import OWN_WEIGHTS, Weight, as_vector
from ._records import Label
from ._results import ThetaResult
from ._run import RelaxOptions, RoundingOptions, RunOptions, run
from ._solve import with_graph


@dataclass(frozen=True, eq=False)
class Dual:
    """Z = [t qᵀ; q Q], feasible if Z ⪰ 0 and −2q_i − Q_ii ≥ w_i. Q is zero off the edges."""

    t: float
    q: NDArray[np.float64]
    diagonal: NDArray[np.float64]
    off_diagonal: NDArray[np.float64]

    def _buffers(self) -> tuple[bytes, bytes, bytes]:
        return (
            as_vector("q", self.q).tobytes(),
            as_vector("diagonal", self.diagonal).tobytes(),
            as_vector("off_diagonal", self.off_diagonal).tobytes(),
        )


@dataclass(frozen=True, eq=False)
class Relaxation:
    """X ≈ vectors·vectorsᵀ and x ≈ vectors[:, 0]. The dual is proved, with t = interval.upper."""

    graph: Graph
    interval: ThetaResult
    x: NDArray[np.float64] = field(repr=False)
    vectors: NDArray[np.float64] = field(repr=False)
    dual: Dual = field(repr=False)


def relax(
    graph: GraphLike, weight: Weight = OWN_WEIGHTS, **options: Unpack[RelaxOptions]
) -> Relaxation:
    """Solves the SDP of the whole graph, without reductions. The options are those of theta()."""
    graph = Graph(graph, weight)
    fields = run(partial(_core.relax, graph._core), options)
    x, vectors, q, diagonal, off_diagonal = (
        np.frombuffer(fields[name], dtype=np.float64)
        for name in ("x", "vectors", "q", "diagonal", "off_diagonal")
    )
    return Relaxation(
        graph,
        ThetaResult(**with_graph(graph, fields["interval"])),
        x,
        vectors.reshape(len(x), fields["rank"]),
        Dual(fields["t"], q, diagonal, off_diagonal),
    )


class Vfa:
    """A monotone V with V(∅) = 0 and V(I) ≥ w_i + V(I ∖ N[i]), so that V(I) ≥ α(I).

    Make one with from_dual(), from_clique_lp() or from_patches(). Its values are no proved bounds.
    """

    def __init__(self, graph: Graph, core: _core.Vfa) -> None:
        self._graph = graph
        self._core = core

    @classmethod
    def from_dual(
        cls, graph: GraphLike, dual: Dual, x: ArrayLike = (), *, weight: Weight = OWN_WEIGHTS
    ) -> Self:
        """V(I) = q_Iᵀ Q_I⁺ q_I, for a dual from relax() or any other solver, and its primal x."""
        graph = Graph(graph, weight)
        primal = as_vector("x", x).tobytes()
        return cls(graph, _core.Vfa.from_dual(graph._core, dual._buffers(), primal))

    @classmethod
    def from_clique_lp(
        cls, graph: GraphLike, weight: Weight = OWN_WEIGHTS, **options: Unpack[RunOptions]
    ) -> Self:
        """V(I) = Σ μ_C over the maximal cliques that meet I, for the clique LP's dual μ."""
        graph = Graph(graph, weight)
        return cls(graph, run(partial(_core.Vfa.from_clique_lp, graph._core), options))

    @classmethod
    def from_patches(
        cls, graph: GraphLike, weight: Weight = OWN_WEIGHTS, **options: Unpack[RunOptions]
    ) -> Self:
        """V(I) = Σ α(P ∩ I, s_P) over small overlapping patches P, which share out the weights."""
        graph = Graph(graph, weight)
        return cls(graph, run(partial(_core.Vfa.from_patches, graph._core), options))

    def value(self, vertices: Iterable[Label]) -> float:
        return self._core.value(self._graph._numbers_of(vertices))

    def round_by_lookahead(
        self,
        *,
        order: Iterable[Label] = (),
        look_ahead: bool = True,
        second_start: bool = True,
        **options: Unpack[RunOptions],
    ) -> list[Label]:
        """The paper's Algorithm 1. It tries the vertices of `order` first.

        The set is optimal on chordal, co-chordal and generalised split graphs, if V comes from the
        clique LP, or from the dual and x of solver="interior-point" at a tolerance of 1e-9.
        """
        choices = {
            "order": self._graph._numbers_of(order),
            "look_ahead": look_ahead,
            "second_start": second_start,
        }
        return self._graph._labels_of(run(self._core.round_by_lookahead, {**options, **choices}))

    def __repr__(self) -> str:
        return f"Vfa({self._graph!r})"


def round_by_value(
    graph: GraphLike, dual: Dual, weight: Weight = OWN_WEIGHTS, **options: Unpack[RoundingOptions]
) -> list[Label]:
    """The paper's Algorithm 3: it keeps taking the vertex with the largest w_i + V(I ∖ N[i])."""
    graph = Graph(graph, weight)
    vertices = run(partial(_core.round_by_value, graph._core, dual._buffers()), options)
    return graph._labels_of(vertices)
