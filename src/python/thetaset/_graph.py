"""Graphs as callers give them, turned into numbered vertices and back."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import comb
from typing import Any, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._core import Graph as CoreGraph
from ._display import counted
from ._errors import InputError
from ._inputs import (
    OWN_WEIGHTS,
    NetworkxGraph,
    SparseMatrix,
    Weight,
    as_vector,
    read_data,
    refuse_unused,
)
from ._records import Label
from ._results import GraphInfo
from ._run import run
from ._tables import (
    is_pandas,
    is_unnamed,
)

Path: TypeAlias = str | os.PathLike[str]
GraphLike: TypeAlias = "Graph | NetworkxGraph | SparseMatrix | Path | ArrayLike | Iterable[Any]"


class TableOptions(TypedDict, total=False):
    columns: Sequence[Any] | None
    edge_if: str | None
    radius: float | str | None
    labels: Iterable[Label] | None


class Graph:
    """A simple undirected graph with vertex weights, converted once for any number of calls.

    `data` is a networkx graph, pairs of labels, an array of edges of shape (m, 2) that counts
    vertices from 0, a pandas table of pairs, a dense or sparse matrix, points, a path, or a Graph.
    Direction, loops and repeats are ignored.

        columns  the headers of a table's two ends, or of its coordinates
        edge_if  the rows or entries that are edges: "KINSHIP>=0.0884", "abs>0.8", "value<2"
        radius   `data` holds points, and those at most this far apart are joined; with a unit,
                 as in "500m" or "10km", they are longitudes and latitudes
        labels   of the rows of a matrix or of the points; or the header of a column of them

    `weight` is the name of an attribute of the nodes or of a column beside points, a mapping or a
    pandas Series from labels, one number for each vertex, or None for weights of 1. By default a
    graph keeps its own weights, if it has any.
    """

    _stored: CoreGraph
    _is_complement = False  # Whether this is the complement of `_stored`.
    _labels: Sequence[Label]
    _info: GraphInfo
    _warnings: Sequence[str] = ()
    _lists_all_vertices = True
    _positions: NDArray[np.float64] | None = None

    def __init__(
        self, data: GraphLike, weight: Weight = OWN_WEIGHTS, **options: Unpack[TableOptions]
    ) -> None:
        given: dict[str, Any] = {name: each for name, each in options.items() if each is not None}
        for name in options.keys() - TableOptions.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {name!r}")
        if isinstance(data, str | os.PathLike):
            refuse_unused("a file", labels=given.get("labels"))
            if isinstance(weight, str) and weight != OWN_WEIGHTS:
                given["weight_attribute"], weight = weight, OWN_WEIGHTS
            data, given = read_graph(data, **given), {}
        if isinstance(data, Graph):
            refuse_unused("a Graph", **given)
            vars(self).update(vars(data))
        else:
            reading = read_data(data, weight, **given)
            self._stored, self._labels = reading.core, reading.labels
            self._info = GraphInfo(len(self._labels), self._stored.edge_count())
            self._lists_all_vertices = reading.lists_all_vertices
            self._positions, self._warnings = reading.positions, reading.warnings
            weight = weight if reading.weights is None else reading.weights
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
        except TypeError as error:
            raise InputError(f"a vertex must be one of the graph's labels: {error}") from None

    def _labels_of(self, numbers: Iterable[int]) -> list[Label]:
        return [self._labels[number] for number in numbers]

    def _add_isolated(self, labels: list[Label]) -> None:
        self._labels = (*self._labels, *labels)
        vars(self).pop("_numbers", None)
        count, edges = len(self._labels), self._stored.edge_count()
        self._store(CoreGraph(count, bytes(self._stored.edges())), self._is_complement)
        self._info = GraphInfo(count, comb(count, 2) - edges if self._is_complement else edges)
        note = f"the weights add {counted(len(labels))} that no pair names, such as {labels[0]!r}"
        self._warnings = [*self._warnings, note]

    def _weigh(self, weight: Weight) -> None:
        if isinstance(weight, str):
            if weight != OWN_WEIGHTS:
                raise InputError(
                    f"weight is {weight!r}, but only networkx nodes, files and tables of points "
                    "have named weights; give the weights themselves"
                )
            return
        if is_pandas(weight, "Series"):
            weight = _by_label(weight, self._labels, self._lists_all_vertices)
        if isinstance(weight, Mapping):
            for label in self._labels:
                if label not in weight:
                    raise InputError(f"vertex {label!r} has no weight")
            if not self._lists_all_vertices and len(weight) > len(self._labels):
                self._add_isolated([label for label in weight if label not in self._numbers])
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
    columns: str | Sequence[str | int] | None = None,
    edge_if: str | None = None,
    radius: float | str | None = None,
    weight_attribute: str | None = None,
    sort_labels: bool = False,
    time_limit: float | None = None,
    threads: int = 0,
) -> Graph:
    """Reads a graph file. The options are those of the command; `weights` is another file."""
    if isinstance(columns, str):
        columns = [name.strip() for name in columns.split(",")]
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
        "columns": None if columns is None else [str(column) for column in columns],
        "edge_if": edge_if,
        "radius": None if radius is None else str(radius),
        "weight_attribute": weight_attribute,
        "sort_labels": sort_labels,
        "time_limit": time_limit,
        "threads": threads,
    }
    file = run(lambda hooks: _core.read_graph(path, {**options, "stop": hooks["stop"]}), {})
    graph = Graph.__new__(Graph)
    graph._stored, graph._labels = file["core"], tuple(file["labels"])
    graph._warnings = file["warnings"]
    edges = graph._stored.edge_count()
    graph._info = GraphInfo(len(graph._labels), edges, os.fspath(path), file["format"])
    return graph.complement() if file["complement_deferred"] else graph


def _by_label(series: Any, labels: Sequence[Label], has_known_order: bool) -> Weight:
    """A pandas Series as a mapping, unless its index names no vertices."""
    # Where only one side is numbered, the index cannot be meant for the labels.
    if isinstance(labels, range):
        names_others = not set(labels) <= set(series.index)
    else:
        is_numbered = any(isinstance(label, int | np.integer) for label in labels)
        names_others = has_known_order and series.index.dtype.kind in "iu" and not is_numbered
    if names_others or (is_unnamed(series.index) and not _are_numbers_below(labels, len(series))):
        return list(series.tolist())
    if not series.index.is_unique:
        raise InputError(f"vertex {series.index[series.index.duplicated()][0]!r} has two weights")
    return dict(zip(series.index.tolist(), series.tolist(), strict=True))


def _are_numbers_below(labels: Sequence[Label], count: int) -> bool:
    return len(labels) < count and set(labels) <= set(range(count))


def _rounds_an_integer(given: Any, values: NDArray[np.float64]) -> bool:
    if values.max(initial=0) < 2**53:
        return False
    large = np.flatnonzero(values >= 2**53)
    return any(
        int(exact) != int(value)
        for exact, value in zip(np.asarray(given, dtype=object)[large], values[large], strict=True)
    )
