"""solve, theta, verify and enumerate."""

import os
from collections.abc import Iterable
from functools import partial
from typing import Any, Unpack

from . import _core
from ._errors import InputError
from ._graph import OWN_WEIGHTS, Graph, GraphLike, Path, Weight
from ._results import EnumerateResult, Label, SolveResult, Stage, ThetaResult, Trials, VerifyResult
from ._run import RunOptions, SolveOptions, ThetaOptions, run


def with_graph(graph: Graph, fields: dict[str, Any]) -> dict[str, Any]:
    warnings = [*graph._warnings, *fields.get("warnings", ())]
    return {**fields, "graph": graph._info, "warnings": warnings}


def solve(
    graph: GraphLike,
    weight: Weight = OWN_WEIGHTS,
    *,
    initial_set: Iterable[Label] | None = None,
    **options: Unpack[SolveOptions],
) -> SolveResult:
    """A heavy stable set, and a proved bound on the heaviest one.

    `graph` and `weight` are as for Graph. The result is never lighter than `initial_set`. With a
    `time_limit`, the run keeps improving until then or a proof of optimality. The options are
    those of theta(), and:

        method          "auto", or one method alone: "patches", "vfa", "lookahead" or "benson-ye"
        gap             end once the proved relative gap is at most this
        regularization  the VFA's λ (1e-4)
        vfa_tolerance   the accuracy of the VFA's values (1e-6)
        look_ahead      whether "lookahead" tests each choice before it keeps it (True)
    """
    graph = Graph(graph, weight)
    start = {} if initial_set is None else {"initial_set": graph._numbers_of(initial_set)}
    compute = _core.solve_clique if graph._is_complement else _core.solve
    fields = run(partial(compute, graph._stored), {**options, **start})
    fields["set"] = graph._labels_of(fields["set"])
    fields["stages"] = [Stage(*stage) for stage in fields["stages"]]
    fields["trials"] = fields["trials"] and Trials(*fields["trials"])
    return SolveResult(**with_graph(graph, fields))


def theta(
    graph: GraphLike, weight: Weight = OWN_WEIGHTS, **options: Unpack[ThetaOptions]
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
    graph = Graph(graph, weight)
    return ThetaResult(**with_graph(graph, run(partial(_core.theta, graph._core), options)))


def verify(
    graph: GraphLike,
    certificate: _core.Certificate | Path | None,
    weight: Weight = OWN_WEIGHTS,
    **options: Unpack[RunOptions],
) -> VerifyResult:
    """Checks a certificate or its file, trusting nothing in it.

    The graph must have the weights and the vertex order that it was solved with. Raises
    ResourceError if time or memory runs out before a verdict.
    """
    graph = Graph(graph, weight)
    subject = (graph._stored, graph._is_complement)
    if isinstance(certificate, _core.Certificate):
        return VerifyResult(**run(partial(_core.verify, *subject, certificate), options))
    if isinstance(certificate, str | os.PathLike):
        return VerifyResult(**run(partial(_core.verify_file, *subject, certificate), options))
    raise InputError("give a path, or the certificate of a run with certify=True")


def enumerate(
    graph: GraphLike,
    weight: Weight = OWN_WEIGHTS,
    *,
    limit: int | None = None,
    **options: Unpack[RunOptions],
) -> EnumerateResult:
    """All maximum weight stable sets, or `limit` of them. Exponential in the worst case."""
    graph = Graph(graph, weight)
    fields = run(partial(_core.enumerate, graph._core), {**options, "limit": limit})
    fields["sets"] = [graph._labels_of(vertices) for vertices in fields["sets"]]
    return EnumerateResult(**with_graph(graph, fields))
