"""How to run other solvers fairly. Each is used if it is on PATH."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .instances import Graph, write_reweighted
from .process import Command, Json, RunError, measure, output_of


@dataclass(frozen=True)
class ThetaPeer:
    executable: str
    prepare: Callable[[Graph, float, Path], Command]  # Writes the input; gives the arguments.
    value_pattern: str  # Its last match in the output is ±θ.

    def run(self, graph: Graph, tolerance: float, limit: float, program: Path) -> Json:
        if (graph.weights != 1).any():
            raise RunError("the θ peers are run on unweighted graphs only")
        command = [self.executable, *self.prepare(graph, tolerance, program)]
        outcome = measure(command, graph.path.parent, threads=1, limit=limit)
        if outcome.stopped:
            return outcome.cost | {"stopped": True, "seconds": limit}
        values = re.findall(self.value_pattern, outcome.output, re.MULTILINE)
        if not values:
            raise RunError("it printed no value")
        return outcome.cost | {"stopped": False, "value": abs(float(values[-1]))}


@dataclass(frozen=True)
class SetPeer:
    executable: str
    search: Callable[[Graph, float, Path], list[int]]
    takes_weights: bool

    def run(self, graph: Graph, seconds: float, program: Path) -> Json:
        if not self.takes_weights and (graph.weights != 1).any():
            return {}
        return {"weight": graph.checked_weight(self.search(graph, seconds, program))}


def _write(graph: Graph, name: str, *lines: str) -> str:
    graph.path.with_name(name).write_text("\n".join(lines) + "\n")
    return name


def _csdp(graph: Graph, tolerance: float, _: Path) -> Command:
    _write(graph, "param.csdp", *(f"{name}={tolerance}" for name in ("axtol", "atytol", "objtol")))
    edges = (f"{u} {v}" for u, v in graph.edges.tolist())
    return [_write(graph, "graph.csdp", f"{len(graph.weights)}\n{len(graph.edges)}", *edges)]


def _dsdp(graph: Graph, tolerance: float, _: Path) -> Command:
    edges = (f"{u} {v} 1" for u, v in graph.edges.tolist())
    file = _write(graph, "graph.dsdp", f"{len(graph.weights)} {len(graph.edges)}", *edges)
    return [file, "-gaptol", tolerance]


def _sdplr(graph: Graph, tolerance: float, _: Path) -> Command:
    """min −⟨J, X⟩ / n with tr X = n, and J given as a matrix of rank one."""
    n, m = len(graph.weights), len(graph.edges)
    head = [f"{m + 1}\n1\n{n}", f"{n}" + " 0" * m, "1"]
    objective = ["0 1 l 1", f"{-1 / n!r}", *["1"] * n]
    trace = [f"1 1 s {n}", *(f"{v} {v} 1" for v in range(1, n + 1))]
    edges = (f"{k} 1 s 1\n{u} {v} 1" for k, (u, v) in enumerate(graph.edges.tolist(), 2))
    return [
        _write(graph, "graph.sdplr", *head, *objective, *trace, *edges),
        _write(graph, "sdplr.params", "Input type : 2", f"Feasibility tolerance : {tolerance:.1e}"),
    ]


def _lorads(graph: Graph, tolerance: float, program: Path) -> Command:
    problem = graph.path.with_suffix(".dat-s")
    output_of([program, "convert", graph.path, problem, "--to", "sdpa"])
    return [problem.name, "--phase1Tol", tolerance, "--phase2Tol", tolerance]


def _whole_metis(graph: Graph, program: Path) -> str:
    """A METIS file with rounded weights. It is written once, and lasts as long as the graph."""
    path, source = graph.path.with_suffix(".whole.metis"), graph.path
    if path.exists():
        return path.name
    if not graph.has_whole_weights():
        source = graph.path.with_suffix(".whole.dimacs")
        write_reweighted(graph, [round(weight) for weight in graph.weights.tolist()], source)
    output_of([program, "convert", source, path, "--to", "metis", "--quiet"])
    return path.name


def _chils(graph: Graph, seconds: float, program: Path) -> list[int]:
    file = _whole_metis(graph, program)
    found = _write(graph, "set.txt")
    command = ["CHILS", "-g", file, "-o", found, "-t", seconds, "-p", 1, "-c", 1, "-r", 1]
    measure(command, graph.path.parent, threads=1)
    return [int(word) for word in graph.path.with_name(found).read_text().split()]


def _numvc(graph: Graph, seconds: float, _: Path) -> list[int]:
    outcome = measure(["numvc", graph.path, 0, math.ceil(seconds)], graph.path.parent, threads=1)
    found = re.search(r"independent set:\n(.*)", outcome.output)
    if not found:
        raise RunError("it printed no set")
    return [int(word) for word in found[1].split()]


THETA_PEERS = {
    "sdplr": ThetaPeer("sdplr", _sdplr, r"^\s+\d+\s+\d+\s+(-?\d\.\d+e[+-]\d+)"),
    "lorads": ThetaPeer("lorads", _lorads, r"Primal Objective:\s+:\s+(\S+)"),
    "dsdp": ThetaPeer("theta", _dsdp, r"^\d+\s+\S+e[+-]\d+\s+(-?\d\.\d+e[+-]\d+)"),
    "csdp": ThetaPeer("csdp-theta", _csdp, r"Theta Number is (\S+)"),
}
SET_PEERS = {
    "chils": SetPeer("CHILS", _chils, takes_weights=True),
    "numvc": SetPeer("numvc", _numvc, takes_weights=False),
}
