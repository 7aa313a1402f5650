"""Each row of samples/expected.tsv: a file as people have it, and the graph that it means."""

import csv
import shlex
from pathlib import Path

import pytest

from helpers.program import refusal, result

SAMPLES = Path(__file__).parent / "samples"
ROWS = list(csv.DictReader((SAMPLES / "expected.tsv").read_text().splitlines(), delimiter="\t"))

# The rows that allow a refusal and get one, with words that it must hold.
REFUSALS = {
    "coordinates-a.csv": "--radius",
    "edge-index-a.txt": "each column may be an edge",
    "hash-labels-a.csv": "--columns",
    "similarity-matrix-a.csv": "--edge-if",
    "spaced-labels-a.edgelist": "labels that hold blanks",
    "thousands-a.csv": "decimals or thousands",
    "triangle-matrix-a.csv": "--edge-if",
    "two-roots-a.graphml": "a second graph",
    "wcnf-a.wcnf": "MaxSAT",
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['flags']}".strip())
def test_a_sample_gives_the_graph_that_was_meant(row):
    arguments = ["solve", row["file"], *shlex.split(row["flags"])]
    if row["may_refuse"] == "yes" and row["file"] in REFUSALS:
        assert REFUSALS[row["file"]] in refusal(*arguments, cwd=SAMPLES)
        return
    solved = result(*arguments, cwd=SAMPLES)
    assert solved["graph"]["vertices"] == int(row["vertices"])
    assert solved["graph"]["edges"] == int(row["edges"])
    assert solved["weight"] == pytest.approx(float(row["weight"]), rel=1e-12)
