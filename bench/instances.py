"""The graphs of a suite, and the check of a stable set."""

import csv
import math
import random
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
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
    complement: bool = False  # The sets are cliques of the source, whose complement is not written.

    def identity(self) -> str:
        return " | ".join([*self.source, self.weights, *["cliques"] * self.complement])


@dataclass(frozen=True)
class Graph:
    """A graph on the vertices 1, ..., n, and the DIMACS file that holds it."""

    path: Path
    weights: NDArray[np.float64]
    edges: NDArray[np.int32]
    complement: bool = False  # The problem is about the complement of these edges.

    def has_whole_weights(self) -> bool:
        return bool((self.weights % 1 == 0).all())

    def checked_weight(self, vertices: Sequence[int]) -> float:
        """The weight of the set; raises RunError unless the set is stable."""
        n = len(self.weights)
        if len(set(vertices)) != len(vertices) or not all(1 <= v <= n for v in vertices):
            raise RunError("the set has a repeated or unknown vertex")
        chosen = np.zeros(n + 1, dtype=bool)
        chosen[list(vertices)] = True
        inside = self.edges[chosen[self.edges[:, 0]] & chosen[self.edges[:, 1]]]
        if self.complement and len(inside) != math.comb(len(vertices), 2):
            raise RunError("the set is no clique")
        if not self.complement and len(inside):
            raise RunError(f"the set holds the edge {inside[0].tolist()}")
        return float(self.weights[chosen[1:]].sum())


def generated(description: str) -> Instance:
    return Instance(description, ("generate", *description.split()))


def reweighted(instance: Instance, weights: str) -> Instance:
    return replace(_without_results(instance), name=f"{instance.name} {weights}", weights=weights)


def for_cliques(instance: Instance) -> Instance:
    """The cliques of the instance's file, which thetaset is asked for with --complement."""
    if "--complement" in instance.source:
        return replace(instance, source=instance.source[:-1], complement=True)
    return replace(_without_results(instance), complement=True)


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
    graph = replace(_read_dimacs(path), complement=instance.complement)
    if not instance.weights:
        return graph
    weights = _new_weights(instance, len(graph.weights))
    write_reweighted(graph, weights, path)
    return replace(graph, weights=np.array(weights, dtype=float))


def write_reweighted(graph: Graph, weights: Sequence[int], path: Path) -> None:
    lines = [f"p edge {len(weights)} {len(graph.edges)}\n"]
    lines += [f"n {v} {weight}\n" for v, weight in enumerate(weights, 1)]
    path.write_bytes("".join(lines).encode() + edge_lines(graph.path))


def edge_lines(path: Path) -> bytes:
    """Of a DIMACS file that thetaset wrote, which ends with them."""
    text = path.read_bytes()
    start = text.find(b"\ne ")
    return text[start + 1 :] if start >= 0 else b""


def _without_results(instance: Instance) -> Instance:
    kept = {
        c: cell for c, cell in instance.reference.items() if c in ("file", "time_limit", "task")
    }
    return replace(instance, reference=kept)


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
    head, _, rest = path.read_bytes().partition(b"\ne ")
    weights = np.ones(int(re.findall(rb"^p edge (\d+)", head, re.MULTILINE)[0]))
    for vertex, weight in re.findall(rb"^n (\d+) (\S+)", head, re.MULTILINE):
        weights[int(vertex) - 1] = float(weight)
    ends = np.fromstring(rest.replace(b"e", b" "), dtype=np.int32, sep=" ")
    return Graph(path, weights, ends.reshape(-1, 2))
