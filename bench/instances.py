"""The graphs of a suite, and the check of a stable set."""

import csv
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .process import RunError, output_of

Row = dict[str, str]

SEEDED_WEIGHTS = "1-10"
CYCLIC_WEIGHTS = "w200"  # Vertex i, counted from 1, weighs (i mod 200) + 1.


@dataclass(frozen=True)
class Instance:
    name: str
    source: tuple[str, ...]  # The thetaset command that writes the graph.
    weights: str = ""  # One of the two above, or those of the source.
    reference: Row = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Graph:
    """A graph on the vertices 1, ..., n, and the DIMACS file that holds it."""

    path: Path
    weights: NDArray[np.float64]
    edges: NDArray[np.int32]

    def checked_weight(self, vertices: Sequence[int]) -> float:
        """The weight of the set; raises RunError unless the set is stable."""
        n = len(self.weights)
        if len(set(vertices)) != len(vertices) or not all(1 <= v <= n for v in vertices):
            raise RunError("the set has a repeated or unknown vertex")
        chosen = np.zeros(n + 1, dtype=bool)
        chosen[list(vertices)] = True
        inside = self.edges[chosen[self.edges].all(axis=1)]
        if len(inside):
            raise RunError(f"the set holds the edge {inside[0].tolist()}")
        return float(self.weights[chosen[1:]].sum())


def generated(description: str) -> Instance:
    return Instance(description, ("generate", *description.split()))


def from_folder(folder: Path) -> list[Instance]:
    """Every file of the folder; clique instances are complemented."""
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return [Instance(str(f.relative_to(folder)), _converted(f, "clq" in f.name)) for f in files]


def from_table(table: Path, folder: Path) -> list[Instance]:
    """The rows that name a graph of the folder, or a hypercube."""
    instances = []
    for row in read_table(table):
        file = row.get("file", row.get("graph", ""))
        weights = "" if row.get("weights", "unit") == "unit" else row["weights"]
        name = f"{row.get('name', Path(file).name)} {weights}".strip()
        if cube := re.fullmatch(r"hypercube of dimension (\d+)", file):
            instances.append(Instance(name, ("generate", "hypercube", cube[1]), weights, row))
        elif (folder / file).is_file():
            source = _converted(folder / file, row.get("complement") == "yes")
            instances.append(Instance(name, source, weights, row))
    return instances


def read_table(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", restval=""))


def published(instance: Instance, column: str) -> float | None:
    """A number of the instance's row, without a mark such as >= before it."""
    number = re.fullmatch(r"[<>=]*(\d+\.?\d*)", instance.reference.get(column, ""))
    return float(number[1]) if number else None


def write_graph(instance: Instance, program: Path, path: Path) -> Graph:
    output = [path] if instance.source[0] == "convert" else ["--output", path]
    output_of([program, *instance.source, *output, "--to", "dimacs", "--quiet"])
    graph = _read_dimacs(path)
    if not instance.weights:
        return graph
    weights = _new_weights(instance, len(graph.weights))
    lines = [f"p edge {len(weights)} {len(graph.edges)}\n"]
    lines += [f"n {v} {weight}\n" for v, weight in enumerate(weights, 1)]
    lines += [f"e {u} {v}\n" for u, v in graph.edges.tolist()]
    path.write_text("".join(lines))
    return Graph(path, np.array(weights, dtype=float), graph.edges)


def _converted(file: Path, complement: bool) -> tuple[str, ...]:
    return ("convert", str(file.resolve()), *(["--complement"] if complement else []))


def _new_weights(instance: Instance, n: int) -> list[int]:
    if instance.weights == CYCLIC_WEIGHTS:
        return [v % 200 + 1 for v in range(1, n + 1)]
    if instance.weights == SEEDED_WEIGHTS:
        generator = random.Random(instance.name)
        return [1 + int(10 * generator.random()) for _ in range(n)]
    raise RunError(f"unknown weights '{instance.weights}'")


def _read_dimacs(path: Path) -> Graph:
    head, _, edge_lines = path.read_bytes().partition(b"\ne ")
    weights = np.ones(int(re.findall(rb"^p edge (\d+)", head, re.MULTILINE)[0]))
    for vertex, weight in re.findall(rb"^n (\d+) (\S+)", head, re.MULTILINE):
        weights[int(vertex) - 1] = float(weight)
    ends = np.fromstring(edge_lines.replace(b"e", b" "), dtype=np.int32, sep=" ")
    return Graph(path, weights, ends.reshape(-1, 2))
