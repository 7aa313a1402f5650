"""What a suite runs unless it is told otherwise: generated graphs, or those of its table."""

from dataclasses import replace
from pathlib import Path

from . import instances
from .instances import Instance

REFERENCE = Path(__file__).with_name("reference")
KNOWN = REFERENCE / "known.tsv"
TABLES = {
    "paper": "paper.tsv",
    "weighted": "paper.tsv",
    "theta": "paper.tsv",
    "theta-peers": "theta_peers.tsv",
    "sets": "set_peers.tsv",
    "exact": "pace.tsv",
}
# One of each kind in the paper: dense and structured, random, a torus, a mesh, a map.
LIKE_THE_PAPER = [
    "hamming 8 4",
    "gnp 200 0.25",
    "random 1000 9990",
    "random 5000 12498",
    "torus 25 32",
    "triangulated-grid 70",
    "geometric 5000 12",
]
GENERATED = {
    "paper": LIKE_THE_PAPER,
    "weighted": LIKE_THE_PAPER,
    "theta": [*LIKE_THE_PAPER, "deletion-code 9", "z-channel-code 10", "frb 30 15"],
    # Small enough for the peers, which take unweighted graphs only.
    "theta-peers": ["torus 25 32", "triangulated-grid 30", "random 1000 9990", "hypercube 10"],
    "sets": [
        *(f"random {size}" for size in ("2000 19990", "5000 12498", "5000 12498 --max-weight=200")),
        *(f"triangulated-grid 128{weights}" for weights in ("", " --max-weight=200")),
        "mesh-3d 22",
    ],
    "exact": [
        *(f"triangulated-grid {side}" for side in (50, 100, 316)),
        *(f"kings {side}" for side in (30, 50, 100)),
        *(f"mesh-3d {side}" for side in (6, 10)),
        *(f"geometric {size}" for size in ("30000 8", "30000 12", "5000 18")),
    ],
    "race": [
        "power-law 1e6 16",
        "power-law 1e6 16 --max-weight=200",
        "random 1000000 2500000",
        "random 1000000 4000000 --max-weight=200",
        "discs 1e6 14",
        "discs 1e6 30",
        "mesh 1e5",
        "barabasi-albert 1e6 4",
    ],
    "scaling solve": [
        family.format(size)
        for family in ("mesh {}", "discs {} 8", "discs {} 12", "road {}", "hyperbolic {}")
        for size in ("1e5", "1e6")
    ],
    "scaling theta": [f"triangulated-grid {side}" for side in (100, 316, 1000)],
}


def generated(suite: str) -> list[Instance]:
    return [instances.generated(description) for description in GENERATED.get(suite, [])]


def in_folder(suite: str, folder: Path) -> list[Instance]:
    """The rows of the suite's table, if the folder is laid out for it, and else every file."""
    if suite not in TABLES:
        return instances.from_folder(folder)
    table = REFERENCE / TABLES[suite]
    rows = instances.from_table(table, folder)
    if any(instance.source[0] == "convert" for instance in rows):
        return rows
    # The folder may be one collection, such as gset, whose files the table knows.
    known = {
        i.identity(): i.reference for i in instances.from_table(table, folder.resolve().parent)
    }
    files = instances.from_folder(folder)
    return [replace(file, reference=known.get(file.identity(), {})) for file in files]
