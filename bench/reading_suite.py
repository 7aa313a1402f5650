"""The suite that times the reading of large tables. It writes each file itself, one at a time."""

import json
import math
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree  # type: ignore[import-untyped, unused-ignore]

from .instances import Instance
from .process import measure
from .report import Table
from .runner import Runner
from .settings import Settings

# The flags to read a file with, and the number of edges that it must give.
Case = tuple[list[str], int]
ROWS_AT_A_TIME = 100_000
MEAN_DEGREE = 10


def write_pairs(path: Path, rows: int, names: int, threshold: int | None) -> Case:
    """Random pairs of names, each with a value from 0 to 0.999."""
    draw = np.random.default_rng(1)
    ends, values = draw.integers(names, size=(rows, 2)), draw.integers(1000, size=rows)
    with path.open("w") as file:
        file.write("source,target,r\n")
        for start in range(0, rows, ROWS_AT_A_TIME):
            part = np.column_stack([ends, values])[start : start + ROWS_AT_A_TIME].tolist()
            file.writelines(f"sample{u},sample{v},0.{r:03}\n" for u, v, r in part)
    kept = np.sort(ends[(ends[:, 0] != ends[:, 1]) & (values >= (threshold or 0))])
    flags = [] if threshold is None else ["--edge-if", f"r>=0.{threshold:03}"]
    return flags, len(np.unique(kept[:, 0] * names + kept[:, 1]))


def write_matrix(path: Path, order: int, cells: list[str], flags: list[str], passing: int) -> Case:
    """A symmetric matrix of the cells, of which the last so many are edges."""
    kinds = np.triu(
        np.random.default_rng(1).integers(len(cells), size=(order, order), dtype="i2"), 1
    )
    edges = int((kinds >= len(cells) - passing).sum())
    text = np.array([f",{cell}" for cell in cells], dtype="S")
    with path.open("wb") as file:
        file.write("".join(f",c{i}" for i in range(order)).encode() + b"\n")
        for i, row in enumerate(kinds + kinds.T):
            file.write(b"c%d%b\n" % (i, text[row].tobytes().replace(b"\0", b"")))
    return flags, edges


def write_correlations(path: Path, order: int) -> Case:
    """With all the digits that pandas writes."""
    cells = [repr(math.sin(x)) for x in np.linspace(-1.5, 1.5, 1000).tolist()]
    return write_matrix(path, order, cells, ["--edge-if", f"value>={cells[-10]}"], 10)


def write_points(path: Path, count: int) -> Case:
    points = np.random.default_rng(1).random((count, 2)).round(9)
    radius = math.sqrt(MEAN_DEGREE / (math.pi * count))
    rows = (f"p{i},{x},{y}\n" for i, (x, y) in enumerate(points.tolist()))
    path.write_text("name,x,y\n" + "".join(rows))
    return ["--radius", repr(radius)], len(
        cKDTree(points).query_pairs(radius, output_type="ndarray")
    )


WRITERS: dict[str, tuple[Callable[[Path, int], Case], int]] = {
    "pairs, 10 a name": (lambda path, n: write_pairs(path, n, n // 10, None), 10**7),
    "pairs, 100 a name": (lambda path, n: write_pairs(path, n, n // 100, None), 10**7),
    "pairs, 100 a name, 1% pass": (lambda path, n: write_pairs(path, n, n // 100, 990), 10**7),
    "matrix of bits, half 1": (lambda path, n: write_matrix(path, n, ["0", "1"], [], 1), 10**4),
    "matrix of correlations, 1% pass": (write_correlations, 10**4),
    "points": (write_points, 10**6),
}


def tables(is_quick: bool) -> list[Instance]:
    """The source of each is its size: its pairs, its order or its points."""
    return [
        Instance(name, (str(math.isqrt(size) if is_quick else size),))
        for name, (_, size) in WRITERS.items()
    ]


def reading(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The time and memory that info takes on tables of pairs, matrices and points."""
    table = Table()
    for instance in instances:
        size = int(instance.source[0])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "table.csv"
            flags, edges = WRITERS[instance.name][0](path, size)
            command = [runner.program, "info", path, "--json", *flags, *settings.flags]
            outcome = measure(command, path.parent, settings.threads)
            row = {"table": instance.name, "size": size, "file MiB": path.stat().st_size >> 20}
        graph = json.loads(outcome.output)["graph"]
        runner.expect(graph["edges"] == edges, instance, f"{graph['edges']} edges, not {edges}")
        row |= {"vertices": graph["vertices"], "edges": graph["edges"]}
        row |= {"s": outcome.cost["seconds"], "CPU s": outcome.cost["cpu_seconds"]}
        table.rows.append(row | {"peak MiB": outcome.cost["peak_mib"]})
    return table
