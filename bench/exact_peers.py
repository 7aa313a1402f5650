"""How to run the solvers that prove bounds, and how their claims are held against ours.

The record of a run has `seconds` and `optimal`, and where the peer gave them `weight`, of a set
that was checked here, and `upper_bound`, which is taken on trust. It is empty if the peer does not
take the graph.
"""

import importlib.metadata
import importlib.util
import json
import math
import re
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from .exact import write_integer_program
from .instances import Graph, Instance, edge_lines
from .process import Command, Json, RunError, measure, output_of
from .runner import Runner

# Sums of real weights differ by this share when they are added in another order.
SUM_TOLERANCE = 1e-12
# The solvers of integer programs work to about this relative accuracy.
MIP_TOLERANCE = 1e-6
# Their process is killed after this many times the limit, plus the time to start and to read.
MIP_PATIENCE = 1.1
MIP_START_SECONDS = 2
MIP_BYTES_A_SECOND = 4e6


@dataclass(frozen=True)
class ProgramPeer:
    """A program on PATH, which is stopped at the limit."""

    executable: str
    takes: Callable[[Graph], bool]
    prepare: Callable[[Graph, float, Path], Command]  # Writes the input; gives the arguments.
    read: Callable[[Graph, str], Json]  # The record, from what the program printed.
    flags: tuple[str, ...] = ()
    standard_input: str = ""  # The suffix of the graph's file, if it is read from there.

    def is_installed(self) -> bool:
        return shutil.which(self.executable) is not None

    def run(self, runner: Runner, instance: Instance, limit: float) -> Json:
        compute = partial(self._measure, limit=limit, program=runner.program)
        return runner.run(instance, self.executable, [*self.flags, f"{limit:g}"], compute)

    def _measure(self, graph: Graph, limit: float, program: Path) -> Json:
        if not self.takes(graph):
            return {}
        command = [self.executable, *self.prepare(graph, limit, program), *self.flags]
        source = graph.path.with_suffix(self.standard_input) if self.standard_input else None
        outcome = measure(command, graph.path.parent, 1, limit, source)
        if outcome.stopped:
            return outcome.cost | {"optimal": False}
        return outcome.cost | self.read(graph, outcome.output)


@dataclass(frozen=True)
class MipPeer:
    """A Python package that solves integer programs; mip_worker.py drives it."""

    package: str

    def is_installed(self) -> bool:
        return importlib.util.find_spec(self.package) is not None

    def run(self, runner: Runner, instance: Instance, limit: float) -> Json:
        version = f"{self.package} {importlib.metadata.version(self.package)}"
        runner.packages.add(version)
        compute = partial(self._measure, limit=limit)
        return runner.run(instance, sys.executable, [version, f"{limit:g}"], compute)

    def _measure(self, graph: Graph, limit: float) -> Json:
        if graph.complement:
            return {}
        model = graph.path.with_suffix(".lp")
        if not model.exists():
            write_integer_program(graph, model)
        guard = MIP_PATIENCE * limit + MIP_START_SECONDS + model.stat().st_size / MIP_BYTES_A_SECOND
        worker = Path(__file__).with_name("mip_worker.py")
        command = [sys.executable, worker, self.package, model, limit]
        outcome = measure(command, model.parent, 1, guard)
        return outcome.cost | read_progress(graph, outcome.output)


def read_progress(graph: Graph, output: str) -> Json:
    """The record of mip_worker.py, which may have been killed in the middle of a line."""
    lines = [json.loads(line) for line in re.findall(r"^\{.*\}$", output, re.MULTILINE)]
    trace = [[p["seconds"], p["weight"], p["bound"]] for p in lines if p["bound"] is not None]
    record: Json = {"optimal": False, "trace": trace}
    if trace:
        bound = trace[-1][2]
        # The margin is for rounding errors, and must stay under a unit of weight.
        margin = min(MIP_TOLERANCE * max(bound, 1), 0.5)
        record["upper_bound"] = math.floor(bound + margin) if graph.has_whole_weights() else bound
    if lines and "set" in lines[-1]:
        record |= {
            "seconds": lines[-1]["seconds"],
            "weight": graph.checked_weight(lines[-1]["set"]),
        }
        if lines[-1]["optimal"]:
            record |= _proved(record["weight"])
    return record


def _proved(weight: float) -> Json:
    return {"optimal": True, "weight": weight, "upper_bound": weight}


def _last_match(pattern: str, output: str) -> re.Match[str]:
    matches = list(re.finditer(pattern, output, re.MULTILINE))
    if not matches:
        raise RunError("it printed no result")
    return matches[-1]


def _is_unweighted(graph: Graph, complement: bool) -> bool:
    return graph.complement == complement and bool((graph.weights == 1).all())


def _has_weights_of(graph: Graph, bits: int) -> bool:
    fits = bool((graph.weights > 0).all() and graph.weights.sum() < 2**bits)
    return fits and graph.has_whole_weights() and not graph.complement


def _converted(graph: Graph, program: Path, suffix: str) -> str:
    path = graph.path.with_suffix(suffix)
    if not path.exists():
        output_of([program, "convert", graph.path, path, "--quiet"])
    return path.name


def _with_edges(graph: Graph, suffix: str, prefix: str) -> str:
    """A line with the counts of vertices and edges, and then one for each edge."""
    path = graph.path.with_suffix(suffix)
    head = f"{prefix}{len(graph.weights)} {len(graph.edges)}\n"
    path.write_bytes(head.encode() + edge_lines(graph.path).replace(b"e ", b""))
    return path.name


def _prepare_pace(graph: Graph, _limit: float, _program: Path) -> Command:
    _with_edges(graph, ".gr", "p td ")
    return []


def _read_cover(graph: Graph, output: str) -> Json:
    cover = np.array(output[_last_match(r"^s vc \d+ \d+$", output).end() :].split(), dtype=int)
    vertices = np.arange(1, len(graph.weights) + 1)
    return _proved(graph.checked_weight(np.setdiff1d(vertices, cover).tolist()))


def _prepare_metis(graph: Graph, limit: float, program: Path) -> Command:
    return [_converted(graph, program, ".graph"), f"--time_limit={limit}"]


def _read_struction(graph: Graph, output: str) -> Json:
    """The seventh of ten fields says whether it ran out of time."""
    timed_out = _last_match(r"^(?:[^,\n]*,){6}([01])(?:,[^,\n]*){3}$", output)[1] == "1"
    indicator = np.array(graph.path.with_suffix(".set").read_text().split(), dtype=int)
    weight = graph.checked_weight((np.flatnonzero(indicator) + 1).tolist())
    return {"optimal": False, "weight": weight} if timed_out else _proved(weight)


def _read_kernel(_: Graph, output: str) -> Json:
    """Fields 8 and 10 of 11 are the kernel's vertices and the offset."""
    left, offset = _last_match(r"^(?:[^,\n]*,){7}(\d+),\d+,(\d+),[^,\n]*$", output).groups()
    return {"optimal": True, "upper_bound": int(offset)} if left == "0" else {"optimal": False}


def _prepare_domega(graph: Graph, _limit: float, _program: Path) -> Command:
    return ["-e", _with_edges(graph, ".edges", "")]


def _read_domega(_: Graph, output: str) -> Json:
    """The tenth of twelve fields is the clique number."""
    size = _last_match(r"^graph\.edges (?:\S+ ){8}(\d+) \S+ \d+$", output)[1]
    return {"optimal": True, "upper_bound": int(size)}


def _prepare_pmc(graph: Graph, _limit: float, program: Path) -> Command:
    return ["-f", _converted(graph, program, ".mtx")]


def _read_pmc(graph: Graph, output: str) -> Json:
    clique = _last_match(r"Maximum clique: ([\d ]*)$", output)[1]
    return _proved(graph.checked_weight([int(word) for word in clique.split()]))


_for_sets = partial(_is_unweighted, complement=False)
_for_cliques = partial(_is_unweighted, complement=True)
# Its sums have 64 bits, and ours here 53.
_reducer = partial(
    ProgramPeer, "learn_and_reduce", partial(_has_weights_of, bits=53), _prepare_metis, _read_kernel
)

BOUND_PEERS: dict[str, ProgramPeer | MipPeer] = {
    "struction": ProgramPeer(
        "struction",
        partial(_has_weights_of, bits=31),
        _prepare_metis,
        _read_struction,
        ("--output=graph.set",),
    ),
    "lr-fast": _reducer(("--cyclicFast",)),
    "lr-strong": _reducer(("--cyclicStrong",)),
    "wgyc": ProgramPeer("vc_solver", _for_sets, _prepare_pace, _read_cover, standard_input=".gr"),
    "highs": MipPeer("highspy"),
    "scip": MipPeer("pyscipopt"),
    "domega": ProgramPeer("dOmega", _for_cliques, _prepare_domega, _read_domega, ("-m", "1")),
    "pmc": ProgramPeer("pmc", _for_cliques, _prepare_pmc, _read_pmc, ("-a", "0", "-t", "1")),
}


def installed(names: list[str], chosen: list[str]) -> dict[str, ProgramPeer | MipPeer]:
    return {n: BOUND_PEERS[n] for n in names if n in chosen and BOUND_PEERS[n].is_installed()}


def cross_check(
    runner: Runner, instance: Instance, ours: Json, theirs: dict[str, Json]
) -> dict[str, str]:
    """Makes a fault of each set or optimum over our bound. Says why to leave a peer out."""
    heaviest = max(record.get("weight", 0) for record in (ours, *theirs.values()))
    left_out = {}
    for name, record in theirs.items():
        bound = record.get("upper_bound", math.inf)
        attained = bound if record.get("optimal") else record.get("weight", 0)
        runner.expect(
            not exceeds(attained, ours.get("upper_bound", math.inf), SUM_TOLERANCE),
            instance,
            f"{name} has {attained}, which is over our bound",
        )
        if "error" in record:
            left_out[name] = record["error"]
        elif exceeds(heaviest, bound):
            left_out[name] = f"{name} bounds α by {bound}, but a set weighs {heaviest}."
    return left_out


def exceeds(weight: float, bound: float, tolerance: float = MIP_TOLERANCE) -> bool:
    """Whole numbers are compared exactly, and others up to the relative tolerance."""
    is_whole = weight % 1 == 0 and bound % 1 == 0
    return weight > (bound if is_whole else bound * (1 + tolerance))
