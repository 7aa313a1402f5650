"""The benchmark's own checks: they must refuse what is wrong, and a second run must resume."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from bench.exact import solve_exactly
from bench.instances import Graph
from bench.process import RunError, measure
from bench.report import Table, cell, lower_bound, upper_bound
from bench.runner import check_result, check_verdict
from bench.settings import published_error

ROOT = Path(__file__).parents[2]
PROGRAM = os.environ.get("THETASET_PROGRAM", str(ROOT / "build/thetaset"))
WEIGHTED_CYCLE = Graph(
    Path(), np.array([1.0, 2, 3, 4, 5]), np.array([[1, 2], [2, 3], [3, 4], [4, 5], [1, 5]])
)


def bench(out, *arguments):
    command = [sys.executable, "-m", "bench", *arguments, "--program", PROGRAM, "--out", out]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("vertices", "weight", "bound", "cause"),
    [
        ([4, 5], 9, 9, "edge"),
        ([5, 5], 10, 10, "repeated"),
        ([0, 3], 3, 8, "unknown"),
        ([3, 5], 9, 9, "does not weigh"),
        ([3, 5], 8, 7, "heavier than the bound"),
    ],
)
def test_a_wrong_set_is_refused(vertices, weight, bound, cause):
    with pytest.raises(RunError, match=cause):
        check_result(WEIGHTED_CYCLE, {"set": vertices, "weight": weight, "upper_bound": bound})


@pytest.mark.parametrize(
    "change", [{"upper": 2.4}, {"lower": 2.1}, {"valid": False, "reason": "indefinite"}]
)
def test_a_bound_that_its_certificate_does_not_prove_is_refused(change):
    result = {"lower": 2.2, "upper": 2.3}
    check_verdict(result, result | {"valid": True})
    with pytest.raises(RunError, match="certificate"):
        check_verdict(result, result | {"valid": True} | change)


def test_the_exact_method_closes_an_odd_cycle():
    assert solve_exactly(WEIGHTED_CYCLE) == {"weight": 8}


def test_a_run_is_stopped_at_its_limit(tmp_path):
    assert measure(["sleep", 600], tmp_path, threads=1, limit=0.01).stopped


def test_summaries_skip_the_rows_that_lack_a_cell():
    rows = [("a", 8.0, 1.0), ("b", 1.0, 2.0), ("c", 5.0, None)]
    table = Table([dict(zip(("graph", "x", "y"), row, strict=True)) for row in rows])
    table.note_ratio("x", "y")
    table.note_wins("x", "y")
    assert table.notes == [
        "x / y: 2 in the geometric mean of 2, from 0.5 (b) to 8 (a).",
        "x against y: 1 wins, 0 ties, 1 losses (b).",
    ]


def test_printed_bounds_are_rounded_outwards():
    assert (cell(lower_bound(2 / 3)), cell(upper_bound(1 / 3))) == ("0.66666666", "0.33333334")
    assert cell(upper_bound(123456789012)) == "123456789012"


def test_a_published_value_is_as_exact_as_its_digits():
    assert 16 / 3 - 5.33 < published_error(5.33) < 0.01
    assert published_error(16.0) < 0.01


def test_a_table_is_joined_and_checked_and_a_second_run_resumes(tmp_path):
    table, known = tmp_path / "table.tsv", tmp_path / "known.tsv"
    table.write_text("name\tfile\tcomplement\tvfa_set\nP\tpetersen.dimacs\tno\t4\nQ\t\tno\t1\n")
    known.write_text("file\tcomplement\tquantity\tvalue\npetersen.dimacs\tno\ttheta\t4.1\n")
    arguments = ["theta", "--graphs", ROOT / "examples/graphs", "--table", table]
    first = bench(tmp_path, *arguments)
    assert first.returncode == 0, first.stderr
    assert "| P | 10 | 15 |" in first.stdout
    assert "P: thetaset theta" in first.stderr

    with (tmp_path / "theta.jsonl").open("a") as results:
        results.write('{"version": 1, "ke')
    second = bench(tmp_path, *arguments, "--known", known)
    assert "P: thetaset theta" not in second.stderr
    assert "misses the known θ = 4.1" in second.stdout
    assert second.returncode == 1


def test_lookahead_is_optimal_where_it_screens_the_vertices_first(tmp_path):
    graphs = ["unipolar 120", "co-unipolar 120 --max-weight=100000"]
    done = bench(tmp_path, "perfect", "--generate", *graphs)
    assert done.returncode == 0, done.stderr
    assert "| all | 2 | 2 |" in done.stdout


def test_quick_mode_runs_every_suite(tmp_path):
    done = bench(tmp_path, "quick")
    assert done.returncode == 0, done.stderr
    assert len(list(tmp_path.glob("*.md"))) == 11
    assert len(list(tmp_path.glob("*.svg"))) == 9
    assert "| all | 16 | 16 |" in done.stdout
    assert "no look-ahead" in done.stdout
