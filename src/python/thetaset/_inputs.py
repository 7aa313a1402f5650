"""Tells what kind of graph a caller has given, and hands it to the reader of that kind."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._records import Label
from ._tables import (
    Cutoff,
    Reading,
    are_whole,
    as_reals,
    checked_labels,
    connect,
    is_adjacency_matrix,
    is_labelled_matrix,
    is_pandas,
    is_unnamed,
    read_matrix,
    read_pair_table,
    read_points,
    read_rows,
)

MOST_VERTICES = 2**31 - 1
MOST_SKIPPED_NUMBERS = 10**7  # More would be identifiers, and could fill the memory.
OWN_WEIGHTS = "weight"


class NetworkxGraph(Protocol):
    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...


class SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


Weight: TypeAlias = str | Mapping[Any, float] | ArrayLike | None


def as_vector(name: str, values: object) -> NDArray[np.float64]:
    vector = as_reals(name, values)
    if vector.ndim != 1:
        raise InputError(f"{name} has the shape {vector.shape}, but must be one row of numbers")
    return vector


def refuse_unused(kind: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} has no effect on {kind}; drop it")


def read_data(
    data: Any,
    weight: Weight,
    columns: Sequence[Any] | None = None,
    edge_if: str | None = None,
    radius: float | str | None = None,
    labels: Iterable[Label] | None = None,
) -> Reading:
    cutoff = None if edge_if is None else Cutoff(edge_if)
    if columns is not None:
        if not is_pandas(data, "DataFrame"):
            raise InputError("columns names the headers of a pandas table; slice other data first")
        columns = columns.split(",") if isinstance(columns, str) else list(columns)
    if hasattr(data, "nodes") and hasattr(data, "edges") and not is_pandas(data, "DataFrame"):
        refuse_unused("a networkx graph", edge_if=edge_if, radius=radius, labels=labels)
        return _read_networkx(data, weight)
    if radius is not None:
        refuse_unused("points", edge_if=edge_if)
        weight_column = weight if isinstance(weight, str) else None
        return read_points(data, radius, columns, labels, weight_column)
    if hasattr(data, "tocoo"):
        return _read_sparse_matrix(data, cutoff, labels)
    if is_pandas(data, "DataFrame"):
        if columns is None and _is_table_of_entries(data, cutoff):
            return read_matrix(data, cutoff, labels)
        refuse_unused("a table of pairs", labels=labels)
        return _read_table_of_pairs(data, weight, columns, cutoff)
    rows, numbers = _as_rows(data)
    if numbers is not None and _is_array_of_entries(numbers, cutoff):
        return read_matrix(numbers, cutoff, labels)
    refuse_unused("a list of edges", labels=labels)
    if numbers is None or cutoff is not None:
        return read_rows(rows.tolist() if isinstance(rows, np.ndarray) else rows, cutoff)
    return _read_numbered_edges(numbers, weight)


def _read_networkx(graph: NetworkxGraph, weight: Weight) -> Reading:
    numbers = {label: number for number, label in enumerate(graph.nodes)}
    core = connect(len(numbers), [(numbers[u], numbers[v]) for u, v in graph.edges()])
    weights = _node_attribute(graph, weight) if isinstance(weight, str) else None
    return Reading(core, tuple(numbers), weights=weights)


def _read_sparse_matrix(
    matrix: Any, cutoff: Cutoff | None, labels: Iterable[Label] | None
) -> Reading:
    if len(matrix.shape) != 2 or not matrix.shape[0] == matrix.shape[1] <= MOST_VERTICES:
        raise InputError(f"an adjacency matrix must be square and fit 32 bits, not {matrix.shape}")
    if cutoff is not None and cutoff.passes_entries(np.zeros(1))[0]:
        raise InputError(
            f"0 passes {cutoff.text!r}, so the entries that a sparse matrix leaves out would too; "
            "pass matrix.toarray() if they should, or else a table of its entries"
        )
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    is_edge = entries.data != 0 if cutoff is None else cutoff.passes_entries(entries.data)
    order = int(matrix.shape[0])
    edges = np.column_stack([entries.row[is_edge], entries.col[is_edge]])
    return Reading(connect(order, edges), checked_labels(labels, order))


def _is_table_of_entries(table: Any, cutoff: Cutoff | None) -> bool:
    if cutoff is None:
        return is_labelled_matrix(table)
    headers = [str(header).lower() for header in table.columns]
    if not cutoff.names_entries() or cutoff.column.lower() in headers:
        return False
    if table.shape == (3, 3) and (is_unnamed(table.columns) or not is_labelled_matrix(table)):
        _refuse_if_triples(as_reals("a matrix", table))
    return True


def _refuse_if_triples(three_rows: NDArray[np.float64]) -> None:
    if are_whole(three_rows[:, :2]) and not np.array_equal(three_rows, three_rows.T):
        raise InputError(
            "these three rows could be a matrix, or three pairs with their values; pass a pandas "
            "table, with columns= for pairs, or with the same names on both sides for a matrix"
        )


def _read_table_of_pairs(
    table: Any, weight: Weight, columns: Sequence[Any] | None, cutoff: Cutoff | None
) -> Reading:
    reading = read_pair_table(table, columns, cutoff)
    labels = reading.labels
    is_bare = columns is None and cutoff is None and not table.isna().any(axis=None)
    if not is_bare or not labels or not all(isinstance(label, int) for label in labels):
        return reading
    # Two columns of numbers that count from 0, or that index their weights, are an array of edges.
    is_by_label = weight is None or isinstance(weight, str | Mapping) or is_pandas(weight, "Series")
    if labels[0] != 0 and is_by_label:
        return reading
    numbered = _read_numbered_edges(as_reals("edges", table), weight)
    if is_by_label and len(numbered.labels) > len(labels):
        numbered.warnings.append(
            "the table counts from 0, so the numbers that it skips are isolated vertices; "
            "if they are not, name its two ends with columns="
        )
    return numbered


def _as_rows(data: Any) -> tuple[Any, NDArray[Any] | None]:
    """The rows, and the same as an array if they hold only numbers."""
    is_mapping = isinstance(data, Mapping) and not isinstance(data, Set)  # An EdgeView is both.
    has_rows = isinstance(data, Iterable) or hasattr(data, "__array__")
    if is_mapping or isinstance(data, bytes) or not has_rows:
        raise InputError(
            f"{type(data).__name__} is no graph; "
            "give a networkx graph, pairs of vertices, a table, a matrix or a path"
        )
    if hasattr(data, "__array__"):
        array = data if np.ma.isMaskedArray(data) else np.asarray(data)
        return np.atleast_1d(array), array if array.dtype.kind in "biufc" else None
    # The order of a set differs from run to run, and a certificate depends on it.
    rows = sorted(data, key=repr) if isinstance(data, set | frozenset) else list(data)
    if rows and isinstance(rows[0], tuple | list) and any(isinstance(end, str) for end in rows[0]):
        return rows, None
    try:
        array = np.asarray(rows)
    except ValueError:
        return rows, None
    return rows, array if array.dtype.kind in "biufc" and array.ndim <= 2 else None


def _is_array_of_entries(numbers: NDArray[Any], cutoff: Cutoff | None) -> bool:
    if cutoff is None:
        return is_adjacency_matrix(numbers)
    if numbers.shape == (3, 3):
        _refuse_if_triples(as_reals("a matrix", numbers))
        return True
    are_triples = numbers.shape[1:] == (3,) and are_whole(as_reals("the ends", numbers[:, :2]))
    return numbers.shape != (0,) and not are_triples


def _read_numbered_edges(edges: NDArray[Any], weight: Weight) -> Reading:
    if edges.shape == (0,):
        edges = edges.reshape(0, 2)
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(
            f"an array of edges must have the shape (m, 2), not {edges.shape}; for a matrix or "
            "for pairs with values, give a cut-off such as edge_if='abs>0.8', or pass "
            "scipy.sparse.csr_array(matrix); for points, give a radius="
        )
    is_whole = edges.dtype.kind in "iu" or (
        edges.dtype.kind == "f" and bool(np.all(edges == np.floor(edges)))
    )
    highest = np.asarray(edges).max(initial=0) if is_whole else 0
    if not is_whole or np.asarray(edges).min(initial=0) < 0 or highest >= MOST_VERTICES:
        raise InputError(
            f"the ends of edges must be whole numbers from 0 to {MOST_VERTICES - 1}; "
            "for points, give a radius=; for other numbers as labels, pass networkx.Graph(edges)"
        )
    order = _order_of_edges(edges, int(highest) + 1 if len(edges) else 0, weight)
    return Reading(connect(order, edges), range(order))


def _order_of_edges(edges: NDArray[Any], order: int, weight: Weight) -> int:
    """An array of edges does not show isolated vertices at its end, but their weights do."""
    if order - edges.size > MOST_SKIPPED_NUMBERS:
        raise InputError(
            f"{len(edges)} edges have an end as high as {order - 1}, so most vertices would be "
            "isolated; if the numbers are only labels, pass networkx.Graph(edges.tolist())"
        )
    if weight is None or isinstance(weight, str):
        return order
    return max(order, len(weight if isinstance(weight, Mapping) else as_vector("weight", weight)))


def _node_attribute(graph: NetworkxGraph, name: str) -> Weight:
    values = {node: data[name] for node, data in graph.nodes(data=True) if name in data}
    if values or len(graph.nodes) == 0:
        return values
    if name != OWN_WEIGHTS:
        raise InputError(f"no node has the attribute {name!r}")
    return None
