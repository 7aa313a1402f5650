"""Tables, matrices and points in memory as graphs.

Each reading needs evidence. Data that fits two, or none, is refused with the keyword that settles
it. pandas is never imported: whoever passes one of its tables has done so.
"""

import operator
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError
from ._records import Label

COMPARISONS = (operator.gt, operator.ge, operator.lt, operator.le)  # In the order of the core.
LONGITUDES = {"lon", "long", "lng", "longitude", "decimallongitude"}
LATITUDES = {"lat", "latitude", "decimallatitude"}
AXES = ("x", "y", "z")
ENTRY_NAMES = ("value", "abs")
ROWS_PER_BLOCK = 256  # Of a matrix that is compared with its transpose, to copy little at a time.


@dataclass
class Reading:
    """A graph on numbered vertices, and what its data tell of them."""

    core: _core.Graph
    labels: Sequence[Label]
    # Pairs name only the vertices that have a partner, so weights may name more.
    lists_all_vertices: bool = True
    positions: NDArray[np.float64] | None = None
    weights: Any = None
    warnings: list[str] = field(default_factory=list)


class Cutoff:
    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise InputError(f"edge_if is {text!r}, but must be a text such as 'abs>0.8'")
        self.text = text
        self.column, comparison, self._threshold = _core.parse_cutoff(text)
        self._compare = COMPARISONS[comparison]

    def names_entries(self) -> bool:
        return self.column.lower() in ENTRY_NAMES

    def passes(self, values: NDArray[Any]) -> NDArray[np.bool_]:
        """NaN never does."""
        return np.asarray(self._compare(values, self._threshold))

    def passes_entries(self, values: NDArray[Any]) -> NDArray[np.bool_]:
        if not self.names_entries():
            raise InputError(f"there is no column {self.column!r}; put edge_if on 'value' or 'abs'")
        return self.passes(np.abs(values) if self.column.lower() == "abs" else values)


def is_pandas(data: object, kind: str) -> bool:
    """Whether it is a "DataFrame" or a "Series"."""
    return "pandas" in sys.modules and isinstance(data, getattr(sys.modules["pandas"], kind))


def is_unnamed(index: Any) -> bool:
    """Whether a pandas index only counts 0, 1, ..."""
    return index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index)))


def connect(count: int, edges: Any) -> _core.Graph:
    return _core.Graph(count, np.asarray(edges, dtype=np.int32).tobytes())


def as_reals(name: str, data: Any) -> NDArray[np.float64]:
    if type(data) is np.ndarray and data.dtype.kind in "biuf":
        return np.asarray(data, dtype=np.float64, order="C")
    try:
        if is_pandas(data, "DataFrame") or is_pandas(data, "Series"):
            data = data.to_numpy(na_value=np.nan) if data.isna().any(axis=None) else data.to_numpy()
        if np.iscomplexobj(np.asarray(data)):
            raise TypeError("they are complex")
        if np.ma.isMaskedArray(data):
            data = np.ma.filled(data.astype(np.float64), np.nan)
        return np.asarray(data, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold real numbers: {error}") from None


def are_whole(values: NDArray[Any]) -> bool:
    return bool(np.all((values == np.floor(values)) | np.isnan(values)))


def checked_labels(labels: Iterable[Label] | None, count: int) -> Sequence[Label]:
    if labels is None:
        return range(count)
    listed = tuple(labels.tolist() if hasattr(labels, "tolist") else labels)
    if len(listed) != count:
        raise InputError(f"{len(listed)} labels were given for {count} vertices")
    seen: set[Label] = set()
    for label in listed:
        if label in seen:
            raise InputError(f"two vertices have the label {label!r}; give distinct `labels`")
        seen.add(label)
    return listed


def column_of(table: Any, name: Hashable) -> Any:
    found = [place for place, header in enumerate(table.columns) if str(header) == str(name)]
    if len(found) != 1:
        raise InputError(
            f"the table has {len(found) or 'no'} columns named {name!r}; "
            f"its headers are {list(table.columns[:20])}"
        )
    return table.iloc[:, found[0]]


def _join_ends(
    ends: NDArray[np.intp], labels: list[Label], is_edge: NDArray[np.bool_] | None
) -> Reading:
    """`ends` has two positions in `labels` for each row, with −1 where a partner is missing.

    As in a file, whole numbers are sorted, and other labels keep the order in which they came.
    """
    edges = ends.reshape(-1, 2)
    has_both_ends = (edges >= 0).all(axis=1)
    edges = edges[has_both_ends if is_edge is None else has_both_ends & is_edge]
    kinds = (int, float, np.integer, np.floating)
    if all(isinstance(label, kinds) and label % 1 == 0 for label in labels):
        order = sorted(range(len(labels)), key=labels.__getitem__)
        labels, edges = [int(labels[v]) for v in order], np.argsort(order)[edges]
    return Reading(connect(len(labels), edges), tuple(labels), lists_all_vertices=False)


def read_rows(rows: Sequence[Any], cutoff: Cutoff | None) -> Reading:
    """Pairs of labels or, with a cut-off, pairs and a value."""
    width = 2 if cutoff is None else 3
    for row in rows:
        if isinstance(row, tuple | list | np.ndarray) and len(row) == width:
            continue
        raise InputError(
            "each edge must be a pair of vertices or, with edge_if='value>0.5' or the like, "
            f"a pair and a number; found {row!r:.60}"
        )
    is_edge = None
    if cutoff is not None:
        is_edge = cutoff.passes_entries(as_reals("the values", [row[2] for row in rows]))
    ends = [end for row in rows for end in row[:2]]
    try:
        labels = [label for label in dict.fromkeys(ends) if not _is_missing(label)]
    except TypeError as error:
        raise InputError(f"each end of an edge must be hashable: {error}") from None
    numbers = {label: number for number, label in enumerate(labels)}
    return _join_ends(np.array([numbers.get(end, -1) for end in ends], np.intp), labels, is_edge)


def _is_missing(label: Label) -> bool:
    if label is None or label is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return bool(label != label)


def read_pair_table(
    table: Any, columns: Sequence[Hashable] | None, cutoff: Cutoff | None
) -> Reading:
    is_edge = None
    if cutoff is not None:
        is_edge = cutoff.passes(as_reals(cutoff.column, column_of(table, cutoff.column)))
    ends = _evident_ends(table, cutoff) if columns is None else columns
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError(f"columns is {ends!r}, but must name the two ends; or give a radius")
    names = np.column_stack([column_of(table, end).to_numpy(dtype=object) for end in ends])
    try:
        positions, labels = sys.modules["pandas"].factorize(names.ravel())
    except TypeError as error:
        raise InputError(f"each end of an edge must be hashable: {error}") from None
    return _join_ends(positions, labels.tolist(), is_edge)


def _is_numeric(column: Any) -> bool:
    return column.dtype.kind in "iuf"


def _evident_ends(table: Any, cutoff: Cutoff | None) -> list[Hashable]:
    """The two columns that can hardly be anything but the ends of edges."""
    others = [name for name in table.columns if cutoff is None or str(name) != cutoff.column]
    if {"source", "target"} <= set(others) and (cutoff or set(others) <= {"source", "target"}):
        return ["source", "target"]
    if len(others) != 2:
        raise InputError(
            f"the table has the columns {list(table.columns[:20])}; name the two ends with "
            "columns=, and the rows that count with edge_if=; or give a radius= for points"
        )
    numeric = [column_of(table, name) for name in others if _is_numeric(column_of(table, name))]
    if {str(name).lower() for name in others} <= {*AXES, *LONGITUDES, *LATITUDES} and numeric:
        raise InputError(f"{others} look like coordinates; give a radius=, or else columns=")
    if len(numeric) == 1 or not all(are_whole(as_reals("ends", column)) for column in numeric):
        raise InputError(
            f"the columns {others} do not look like two ends of edges; "
            "if they are, name them with columns=; for points, give a radius="
        )
    return others


def is_labelled_matrix(table: Any) -> bool:
    """Whether the rows and the columns of a pandas table have the same names."""
    rows, columns = table.shape
    is_two_edges = rows == 2 and is_unnamed(table.columns)
    return bool(rows == columns and set(table.index) == set(table.columns) and not is_two_edges)


def is_adjacency_matrix(array: NDArray[Any]) -> bool:
    """Whether it is square and holds truth values, or zeros and ones with none on the diagonal."""
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        return False
    if array.dtype.kind not in "iuf":
        return array.dtype.kind == "b"
    return len(array) > 2 and not array.diagonal().any() and bool(np.isin(array, (0, 1)).all())


def read_matrix(data: Any, cutoff: Cutoff | None, labels: Iterable[Label] | None) -> Reading:
    if is_pandas(data, "DataFrame"):
        data = _with_aligned_rows(data)
        labels = data.columns if labels is None else labels
    matrix = as_reals("a matrix", data)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix must be square, not {matrix.shape}; for points, give a radius=")
    if cutoff is None and not np.isin(matrix, (0, 1)).all():
        raise InputError(
            "the matrix holds other values than 0 and 1; "
            "say which are edges, as in edge_if='abs>0.8' or edge_if='value>0'"
        )
    core = _core.graph_from_matrix(matrix, None if cutoff is None else cutoff.text)
    return Reading(core, checked_labels(labels, len(matrix)), warnings=_matrix_warnings(matrix))


def _with_aligned_rows(table: Any) -> Any:
    rows, columns = table.shape
    if columns == rows + 1 and rows > 0 and set(table.iloc[:, 0]) == set(table.columns[1:]):
        table = table.set_index(table.columns[0])  # As read_csv() leaves a labelled matrix.
    if table.shape[0] != table.shape[1] or table.index.equals(table.columns):
        return table
    if table.index.is_unique and set(table.index) == set(table.columns):
        return table.loc[table.columns]
    if is_unnamed(table.index) or list(map(str, table.index)) == list(map(str, table.columns)):
        return table
    raise InputError("the rows and the columns of the matrix name different items; align them")


def _matrix_warnings(matrix: NDArray[np.float64]) -> list[str]:
    has_upper = has_lower = differs = has_gaps = False
    for start in range(0, len(matrix), ROWS_PER_BLOCK):
        end = start + ROWS_PER_BLOCK
        upper = np.triu(matrix[start:end, start:], 1)
        lower = np.triu(matrix[start:, start:end].T, 1)
        has_upper |= bool((np.abs(upper) > 0).any())
        has_lower |= bool((np.abs(lower) > 0).any())
        has_gaps |= bool((np.isnan(upper) & np.isnan(lower)).any())
        differs = differs or not np.allclose(upper, lower, equal_nan=True)
    warnings = ["pairs whose entries are NaN are not joined"] if has_gaps else []
    if differs and has_upper and has_lower:
        warnings.append("the matrix is not symmetric; a pair is joined if either entry passes")
    return warnings


def read_points(
    data: Any,
    radius: float | str,
    columns: Sequence[Hashable] | None,
    labels: Iterable[Label] | None,
    weight_column: str | None,
) -> Reading:
    radius_text = str(radius)  # The core reads it, and refuses whatever is no distance.
    weights = None
    if is_pandas(data, "DataFrame"):
        names = _coordinate_columns(data, columns, _core.is_on_sphere(radius_text))
        if weight_column in data.columns:
            weights = as_reals("weight", column_of(data, weight_column))
        if isinstance(labels, str):
            labels = column_of(data, labels)
        labels = data.index if labels is None else labels
        data = np.column_stack([as_reals(str(name), column_of(data, name)) for name in names])
    elif isinstance(data, Mapping):
        labels, data = data.keys() if labels is None else labels, list(data.values())
    points = as_reals("the points", data)
    if points.ndim not in (1, 2):
        raise InputError(f"the points have the shape {points.shape}, but must be one in each row")
    points = (points[:, None] if points.ndim == 1 else points).copy()
    core = _core.graph_from_points(points.tobytes(), points.shape[1], radius_text)
    if _core.is_on_sphere(radius_text) and points.size > 0:
        points[:, 0] *= np.cos(np.radians(points[:, 1].mean()))  # So that a plot keeps its shapes.
    return Reading(core, checked_labels(labels, len(points)), positions=points, weights=weights)


def _coordinate_columns(
    table: Any, columns: Sequence[Hashable] | None, on_sphere: bool
) -> Sequence[Hashable]:
    candidates = list(table.columns if columns is None else columns)

    def named(names: Iterable[str]) -> list[Hashable]:
        return [header for name in names for header in candidates if str(header).lower() == name]

    longitudes, latitudes = named(LONGITUDES), named(LATITUDES)
    if on_sphere and len(longitudes) == len(latitudes) == 1:
        return longitudes + latitudes
    if candidates and (columns is not None or is_unnamed(table.columns)):
        return candidates
    if len(named(AXES)) >= 2:
        return named(AXES)
    raise InputError(
        f"the table has the columns {candidates[:20]}; name the coordinates with columns=, "
        "or, for longitudes and latitudes, give the radius a unit, as in '500m'"
    )
