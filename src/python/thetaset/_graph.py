"""Graphs as callers give them, turned into numbered vertices and back."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._core import Graph as CoreGraph
from ._errors import InputError
from ._results import GraphInfo, Label

MOST_VERTICES = 2**31 - 1
MOST_SKIPPED_NUMBERS = 10**7  # More would be identifiers, and could fill the memory.
OWN_WEIGHTS = "weight"


@runtime_checkable
class NetworkxGraph(Protocol):
    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...


@runtime_checkable
class SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


Path: TypeAlias = str | os.PathLike[str]
GraphLike: TypeAlias = "Graph | NetworkxGraph | SparseMatrix | Path | ArrayLike"
Weight: TypeAlias = str | Mapping[Any, float] | ArrayLike | None


class Graph:
    """A simple undirected graph with vertex weights, converted once for any number of calls.

    `data` is a networkx graph, a SciPy sparse adjacency matrix, an array of edges of shape (m, 2)
    that counts vertices from 0, a path, or a Graph. Direction, loops and repeats are ignored.

    `weight` is the name of a networkx node attribute, a mapping from labels, one number for each
    vertex, or None for weights of 1. By default a graph keeps its own weights, if it has any.
    """

    _stored: CoreGraph
    _is_complement = False  # Whether this is the complement of `_stored`.
    _labels: Sequence[Label]
    _info: GraphInfo
    _warnings: Sequence[str] = ()

    def __init__(self, data: GraphLike, weight: Weight = OWN_WEIGHTS) -> None:
        if isinstance(data, str | os.PathLike):
            data = read_graph(data)
        if isinstance(data, Graph):
            vars(self).update(vars(data))
        elif isinstance(data, NetworkxGraph):
            self._labels = tuple(data.nodes)
            self._connect([(self._numbers[u], self._numbers[v]) for u, v in data.edges()])
            if isinstance(weight, str):
                weight = _node_attribute(data, weight)
        elif isinstance(data, SparseMatrix):
            self._labels = range(_order_of_matrix(data))
            self._connect(_edges_of_matrix(data))
        else:
            edges = _as_edges(data)
            self._labels = range(_order_of_edges(edges, weight))
            self._connect(edges)
        self._weigh(weight)

    @property
    def labels(self) -> Sequence[Label]:
        """The vertices, in the order that arrays and certificates follow."""
        return self._labels

    @property
    def weights(self) -> NDArray[np.float64]:
        return np.frombuffer(self._stored.weights(), dtype=np.float64)

    @property
    def edges(self) -> NDArray[np.int32]:
        """Each edge once, as sorted positions in `labels`. Dual.off_diagonal follows this order."""
        return np.frombuffer(self._core.edges(), dtype=np.int32).reshape(-1, 2)

    def complement(self) -> "Graph":
        """The graph whose stable sets are the cliques of this one.

        Its edges are built only when something needs them. For a large sparse graph, solve() and
        verify() do not.
        """
        other = Graph(self)
        other._store(self._stored, not self._is_complement)
        pairs = self._info.vertices * (self._info.vertices - 1) // 2
        other._info = replace(self._info, edges=pairs - self._info.edges)
        return other

    def __repr__(self) -> str:
        return f"Graph(vertices={self._info.vertices}, edges={self._info.edges})"

    @cached_property
    def _core(self) -> CoreGraph:
        return self._stored.complement() if self._is_complement else self._stored

    def _store(self, stored: CoreGraph, is_complement: bool) -> None:
        self._stored, self._is_complement = stored, is_complement
        vars(self).pop("_core", None)

    @cached_property
    def _numbers(self) -> dict[Label, int]:
        return {label: number for number, label in enumerate(self._labels)}

    def _numbers_of(self, labels: Iterable[Label]) -> list[int]:
        try:
            return [self._numbers[label] for label in labels]
        except KeyError as error:
            raise InputError(f"the graph has no vertex {error}") from None

    def _labels_of(self, numbers: Iterable[int]) -> list[Label]:
        return [self._labels[number] for number in numbers]

    def _connect(self, edges: ArrayLike) -> None:
        self._stored = CoreGraph(len(self._labels), np.asarray(edges, dtype=np.int32).tobytes())
        self._info = GraphInfo(len(self._labels), self._stored.edge_count())

    def _weigh(self, weight: Weight) -> None:
        if isinstance(weight, str):
            if weight != OWN_WEIGHTS:
                raise InputError(f"weight is {weight!r}, but only networkx nodes have attributes")
            return
        if isinstance(weight, Mapping):
            for label in self._labels:
                if label not in weight:
                    raise InputError(f"vertex {label!r} has no weight")
            weight = [weight[label] for label in self._labels]
        values = np.ones(len(self._labels)) if weight is None else as_vector("weight", weight)
        if len(values) != len(self._labels):
            raise InputError(f"{len(values)} weights were given for {len(self._labels)} vertices")
        if not np.isfinite(values).all():
            label = self._labels[int(np.argmin(np.isfinite(values)))]
            raise InputError(f"the weight of vertex {label!r} is not a finite number")
        if _rounds_an_integer(weight, values):
            self._warnings = [*self._warnings, "weights over 2^53 were rounded to doubles"]
        self._store(self._stored.with_weights(values.tobytes()), self._is_complement)


def read_graph(
    path: Path,
    *,
    format: str | None = None,
    header: bool | None = None,
    complement: bool = False,
    weights: Path | None = None,
    unweighted: bool = False,
    lenient: bool = False,
    memory_limit: int | None = None,
) -> Graph:
    """Reads a graph file. The options are those of the command; `weights` is another file."""
    if "\0" in os.fsdecode(path):
        raise InputError(f"the path {path!r} holds a null character")
    options = {
        "format": format,
        "header": header,
        "complement": complement,
        "weights": weights,
        "unweighted": unweighted,
        "lenient": lenient,
        "memory_limit": memory_limit,
    }
    file = _core.read_graph(path, options)
    graph = Graph.__new__(Graph)
    graph._stored, graph._labels = file["core"], tuple(file["labels"])
    graph._warnings = file["warnings"]
    edges = graph._stored.edge_count()
    graph._info = GraphInfo(len(graph._labels), edges, os.fspath(path), file["format"])
    return graph.complement() if file["complement_deferred"] else graph


def as_vector(name: str, values: object) -> NDArray[np.float64]:
    try:
        if np.iscomplexobj(np.asarray(values)):
            raise TypeError("they are complex")
        vector = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold real numbers: {error}") from None
    if vector.ndim != 1:
        raise InputError(f"{name} has the shape {vector.shape}, but must be one row of numbers")
    return vector


def _node_attribute(graph: NetworkxGraph, name: str) -> Weight:
    values = {node: data[name] for node, data in graph.nodes(data=True) if name in data}
    if values or len(graph.nodes) == 0:
        return values
    if name != OWN_WEIGHTS:
        raise InputError(f"no node has the attribute {name!r}")
    return None


def _order_of_matrix(matrix: Any) -> int:
    if len(matrix.shape) != 2 or not matrix.shape[0] == matrix.shape[1] <= MOST_VERTICES:
        raise InputError(f"an adjacency matrix must be square and fit 32 bits, not {matrix.shape}")
    return int(matrix.shape[0])


def _edges_of_matrix(matrix: Any) -> NDArray[np.int32]:
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    return np.column_stack(entries.nonzero())


def _as_edges(data: object) -> NDArray[np.int32]:
    try:
        edges = np.asarray(data)
    except ValueError:
        raise InputError("each edge must be a pair of vertices") from None
    if edges.ndim == 0:
        raise InputError(
            f"{type(data).__name__} is no graph; "
            "give a networkx graph, a SciPy sparse matrix, an array of edges or a path"
        )
    if edges.shape == (0,):
        edges = edges.reshape(0, 2)
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(
            f"an array of edges must have the shape (m, 2), not {edges.shape}; "
            "pass an adjacency matrix as scipy.sparse.csr_array(matrix)"
        )
    if edges.dtype.kind not in "iuf" or not np.all(
        (edges >= 0) & (edges < MOST_VERTICES) & (edges == np.floor(edges))
    ):
        raise InputError(
            f"the ends of edges must be whole numbers from 0 to {MOST_VERTICES - 1}; "
            "for other labels, pass networkx.Graph(edges)"
        )
    return edges.astype(np.int32)


def _order_of_edges(edges: NDArray[np.int32], weight: Weight) -> int:
    """An array of edges does not show isolated vertices at its end, but their weights do."""
    order = int(edges.max(initial=-1)) + 1
    if order - edges.size > MOST_SKIPPED_NUMBERS:
        raise InputError(
            f"{len(edges)} edges have an end as high as {order - 1}, so most vertices would be "
            "isolated; if the numbers are only labels, pass networkx.Graph(edges.tolist())"
        )
    if weight is None or isinstance(weight, str):
        return order
    return max(order, len(weight if isinstance(weight, Mapping) else as_vector("weight", weight)))


def _rounds_an_integer(given: Any, values: NDArray[np.float64]) -> bool:
    large = np.flatnonzero(values >= 2**53)
    return large.size > 0 and any(
        int(exact) != int(value)
        for exact, value in zip(np.asarray(given, dtype=object)[large], values[large], strict=True)
    )
