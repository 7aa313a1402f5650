"""solve, theta, verify, check and enumerate."""

import os
from collections.abc import Mapping
from functools import partial
from typing import Any, Unpack

import numpy as np

from . import _core
from ._errors import InputError
from ._graph import Graph, GraphLike, Path, TableOptions
from ._inputs import OWN_WEIGHTS, Weight
from ._records import Milestone, Vertices
from ._results import (
    CheckResult,
    EnumerateResult,
    SolveResult,
    Stage,
    ThetaResult,
    Trials,
    VerifyResult,
)
from ._run import RunOptions, SolveOptions, ThetaOptions, run
from ._sets import SetFormat, SetLike, numbers_in

MOST_DRAWN_EDGES = 5000
# Exact search settles so many vertices in about the time of a keystroke, whatever the edges.
MOST_INSTANT_VERTICES = 100


class SolveKeywords(SolveOptions, TableOptions, total=False):
    pass


class ThetaKeywords(ThetaOptions, TableOptions, total=False):
    pass


class RunKeywords(RunOptions, TableOptions, total=False):
    pass


def _graph_and_rest(
    data: GraphLike, weight: Weight, keywords: Mapping[str, Any]
) -> tuple[Graph, dict[str, Any]]:
    """The graph, and the keywords that are not about it."""
    rest = dict(keywords)
    of_graph = {name: rest.pop(name) for name in TableOptions.__annotations__ if name in rest}
    if isinstance(data, Graph) and weight is OWN_WEIGHTS and not of_graph:
        return data, rest
    return Graph(data, weight, **of_graph), rest


def _restriction(
    graph: Graph, keep: SetLike | None, exclude: SetLike | None, format: SetFormat | None
) -> dict[str, Any]:
    """It is checked here, so that a message can name a vertex by its label."""
    if keep is None and exclude is None:
        return {}
    format = None if format == "pace" else format
    lists = {
        name: [] if given is None else numbers_in(graph, given, format, is_answer=False)
        for name, given in (("keep", keep), ("exclude", exclude))
    }
    _core.check_restriction(
        graph._stored, graph._is_complement, lists, lambda v: repr(graph.labels[v])
    )
    return lists


def _stable_numbers(graph: Graph, given: SetLike, format: SetFormat | None) -> list[int]:
    numbers = numbers_in(graph, given, format)
    if pair := _core.check(graph._stored, graph._is_complement, numbers).get("conflict"):
        u, v = graph._labels_of(pair)
        raise InputError(f"the initial set is not stable: {u!r} and {v!r} are adjacent")
    return numbers


def with_graph(graph: Graph, fields: dict[str, Any]) -> dict[str, Any]:
    warnings = [*graph._warnings, *fields.get("warnings", ())]
    if "history" in fields:
        fields = {**fields, "history": [Milestone(*each) for each in fields["history"]]}
    return {**fields, "graph": graph._info, "warnings": warnings}


def solve(
    graph: GraphLike,
    weight: Weight = OWN_WEIGHTS,
    *,
    initial_set: SetLike | None = None,
    keep: SetLike | None = None,
    exclude: SetLike | None = None,
    set_format: SetFormat | None = None,
    **options: Unpack[SolveKeywords],
) -> SolveResult:
    """A heavy stable set, and a proved bound on the heaviest one.

    `graph`, `weight`, `columns`, `edge_if`, `radius` and `labels` are as for Graph. The set holds
    all of `keep` and none of `exclude`, and the bound is then one on such sets. It is never lighter
    than what they leave of `initial_set`. Those three are sets as check() takes them.

    With a `time_limit`, the run keeps improving until then or a proof of optimality. The options
    are those of theta(), and:

        method          "auto", or one method alone: "patches", "vfa", "lookahead" or "benson-ye"
        gap             end once the proved relative gap is at most this
        regularization  the VFA's λ (1e-4)
        vfa_tolerance   the accuracy of the VFA's values (1e-6)
        look_ahead      whether "lookahead" tests each choice before it keeps it (True)
        locate_gap      whether the result has gap_shares (True)
    """
    graph, rest = _graph_and_rest(graph, weight, options)
    lists = _restriction(graph, keep, exclude, set_format)
    if initial_set is not None:
        lists["initial_set"] = _stable_numbers(graph, initial_set, set_format)
    compute = _core.solve_clique if graph._is_complement else _core.solve
    is_tiny = graph._info.vertices <= MOST_INSTANT_VERTICES
    is_instant = is_tiny and rest.get("method", "auto") == "auto"
    fields = run(partial(compute, graph._stored), {"locate_gap": True, **rest, **lists}, is_instant)
    vertices = Vertices(
        graph.labels,
        fields["set"],
        np.frombuffer(fields.pop("gap_shares")),
        graph._positions,
        graph.edges if graph._info.edges <= MOST_DRAWN_EDGES else None,
        kept=len(set(lists.get("keep", ()))),
        excluded=len(set(lists.get("exclude", ()))),
    )
    fields["set"] = graph._labels_of(fields["set"])
    fields["stages"] = [Stage(*stage) for stage in fields["stages"]]
    fields["trials"] = fields["trials"] and Trials(*fields["trials"])
    result = SolveResult(**with_graph(graph, fields))
    vars(result)["_vertices"] = vertices
    return result


def theta(
    graph: GraphLike, weight: Weight = OWN_WEIGHTS, **options: Unpack[ThetaKeywords]
) -> ThetaResult:
    """A proved interval around the weighted Lovász number.

    `graph` and `weight` are as for Graph. Every computation takes these options:

        threads       the most threads to use (0: every core)
        seed          of all random choices (1)
        time_limit    in seconds
        memory_limit  in bytes (what is free)
        on_progress   called with a Progress now and then, from another thread
        stop          a threading.Event that ends the run with the best result so far

    theta() also takes:

        tolerance     the width (upper − lower) / upper to reach (1e-4)
        solver        "auto", "low-rank", "dense" or "interior-point"
        max_rank      the most columns for the low-rank solver
        reductions    whether to shrink the graph first (True)
        certify       whether the result carries a certificate (False)
        checkpoint    a file for the solver's state, from which a later run goes on
    """
    graph, rest = _graph_and_rest(graph, weight, options)
    return ThetaResult(**with_graph(graph, run(partial(_core.theta, graph._core), rest)))


def verify(
    graph: GraphLike,
    certificate: _core.Certificate | Path | None,
    weight: Weight = OWN_WEIGHTS,
    *,
    keep: SetLike | None = None,
    exclude: SetLike | None = None,
    set_format: SetFormat | None = None,
    **options: Unpack[RunKeywords],
) -> VerifyResult:
    """Checks a certificate or its file, trusting nothing in it.

    The weights, the vertex order, `keep` and `exclude` must be those that it was solved with.
    Raises ResourceError if time or memory runs out before a verdict.
    """
    graph, rest = _graph_and_rest(graph, weight, options)
    rest |= _restriction(graph, keep, exclude, set_format)
    subject = (graph._stored, graph._is_complement)
    if isinstance(certificate, _core.Certificate):
        return VerifyResult(**run(partial(_core.verify, *subject, certificate), rest))
    if isinstance(certificate, str | os.PathLike):
        return VerifyResult(**run(partial(_core.verify_file, *subject, certificate), rest))
    raise InputError("give a path, or the certificate of a run with certify=True")


def check(
    graph: GraphLike,
    vertices: SetLike,
    weight: Weight = OWN_WEIGHTS,
    *,
    set_format: SetFormat | None = None,
    **options: Unpack[TableOptions],
) -> CheckResult:
    """Whether anyone's set is stable and maximal, and its weight.

    `vertices` is a collection of labels, a 0/1 vector in the order of Graph.labels, or the path of
    a file with either or with a PACE vertex cover. `set_format` says which, if that is in doubt.
    """
    graph = Graph(graph, weight, **options)
    numbers = numbers_in(graph, vertices, set_format)
    fields = _core.check(graph._stored, graph._is_complement, numbers)
    if "conflict" in fields:
        fields["conflict"] = tuple(graph._labels_of(fields["conflict"]))
    elif fields["addable"] is not None:
        fields["addable"] = graph.labels[fields["addable"]]
    return CheckResult(**fields)


def enumerate(
    graph: GraphLike,
    weight: Weight = OWN_WEIGHTS,
    *,
    limit: int | None = None,
    **options: Unpack[RunKeywords],
) -> EnumerateResult:
    """All maximum weight stable sets, or `limit` of them. Exponential in the worst case.

    Weights of at most 15 digits count as decimals, so 0.1 + 0.2 ties with 0.3.
    """
    graph, rest = _graph_and_rest(graph, weight, options)
    fields = run(partial(_core.enumerate, graph._core), {**rest, "limit": limit})
    fields["sets"] = [graph._labels_of(vertices) for vertices in fields["sets"]]
    return EnumerateResult(**with_graph(graph, fields))
