"""Sets of vertices as callers give them: labels, a 0/1 vector, or a file."""

import os
import pathlib
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _core
from ._errors import InputError
from ._graph import Graph, Path
from ._records import Label
from ._results import label_texts
from ._tables import is_pandas, is_unnamed

SetLike: TypeAlias = Iterable[Label] | Path
SetFormat: TypeAlias = Literal["labels", "indicator", "pace"]


def numbers_in(
    graph: Graph, given: SetLike, format: SetFormat | None = None, *, is_answer: bool = True
) -> list[int]:
    """Only an answer may be one of PACE's covers, which stands for the vertices outside it."""
    if isinstance(given, str) and _spells_labels(graph, given):
        return graph._numbers_of(given)
    if isinstance(given, str | os.PathLike):
        if given in graph._numbers and not pathlib.Path(given).exists():
            raise InputError(f"a text is taken for a path; for the one vertex, write [{given!r}]")
        return _core.read_set(given, label_texts(graph.labels), format, is_answer)
    if format not in (None, "labels", "indicator"):
        raise InputError(f"set_format is {format!r}, but a list has 'labels' or 'indicator'")
    if not isinstance(given, Iterable):
        raise InputError(f"{given!r} is no set of vertices; give a list of labels, or a path")
    if flags := _flags_by_label(given):
        return graph._numbers_of(label for label, flag in flags.items() if flag)
    items = list(given)
    if format == "indicator" or (format is None and _is_vector(graph, items)):
        if len(items) != len(graph.labels) or not _are_flags(items):
            raise InputError(
                f"a 0/1 vector has a 0 or 1 for each of the {len(graph.labels)} vertices; "
                f"this has {len(items)} entries"
            )
        return [number for number, flag in enumerate(items) if flag]
    return graph._numbers_of(items)


def _spells_labels(graph: Graph, text: str) -> bool:
    """Whether it is a set of one-letter labels, as in networkx.path_graph("abc")."""
    if len(text) > 1 and text in graph._numbers:
        return False
    return all(letter in graph._numbers for letter in text) and not pathlib.Path(text).is_file()


def _are_flags(items: Iterable[object]) -> bool:
    kinds = int | float | np.number | np.bool_
    return all(isinstance(item, kinds) and item in (0, 1) for item in items)


def _flags_by_label(given: Any) -> Mapping[Label, object] | None:
    if is_pandas(given, "Series") and not is_unnamed(given.index):
        is_mask = given.dtype.kind == "b" or not given.is_unique
        return dict(given.items()) if is_mask and _are_flags(given) else None
    return given if isinstance(given, Mapping) and _are_flags(given.values()) else None


def _is_vector(graph: Graph, items: list[Any]) -> bool:
    """No list names a vertex twice, so only on two vertices can this be in doubt."""
    if not items or not _are_flags(items):
        return False
    if len(items) > 2 or isinstance(items[0], bool | np.bool_):
        return True
    if len(items) != len(graph.labels):
        return False
    is_list = len(set(items)) == len(items) and all(item in graph._numbers for item in items)
    return not is_list
