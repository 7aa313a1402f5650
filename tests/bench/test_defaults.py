"""What runs in a fresh clone, and the baseline of the θ suites."""

import json
import subprocess

import pytest
from stand_ins import write_script

from bench import defaults, reading_suite
from bench.__main__ import SUITES, choose_instances, make_parser
from bench.baseline import ThetaBaseline
from bench.instances import generated, published, read_table
from bench.runner import Runner
from helpers.program import PROGRAM


def chosen(suite, *arguments):
    return choose_instances(suite, make_parser().parse_args([suite, *map(str, arguments)]))


def test_the_reading_suite_has_its_own_tables_for_a_default():
    assert chosen("reading") == reading_suite.tables(is_quick=False) != []


@pytest.mark.parametrize("suite", [suite for suite in SUITES if suite != "reading"])
def test_each_suite_has_generated_graphs_for_a_default(suite):
    assert {instance.source[0] for instance in chosen(suite)} == {"generate"}


def test_the_program_knows_each_default_family():
    listed = subprocess.check_output([PROGRAM, "generate", "--help"], text=True)
    for graphs in defaults.GENERATED.values():
        assert all(f"\n  {graph.split()[0]} " in listed for graph in graphs)


def test_a_folder_gets_the_figures_of_the_suites_table(tmp_path):
    (tmp_path / "gset").mkdir()
    for name in ("G14", "mine"):
        (tmp_path / "gset" / name).touch()

    def alphas(*arguments):
        return {i.name: published(i, "best") for i in chosen("sets", "--graphs", *arguments)}

    assert alphas(tmp_path) == {"G14": 279}
    assert alphas(tmp_path / "gset") == {"G14": 279, "mine": None}
    assert alphas(tmp_path, "--all-files") == {"gset/G14": None, "gset/mine": None}


def test_the_known_values_are_checked_by_default(bench, tmp_path):
    (tmp_path / "graphs/gset").mkdir(parents=True)
    (tmp_path / "graphs/gset/G11").write_text("p edge 2 1\ne 1 2\n")
    assert "misses the known θ = 400" in bench("theta", "--graphs", tmp_path / "graphs", status=1)


def test_a_published_lower_bound_is_not_taken_for_the_optimum(bench, tmp_path):
    (tmp_path / "graphs").mkdir()
    (tmp_path / "graphs/path.dimacs").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    known = tmp_path / "known.tsv"
    row = "file\tcomplement\tquantity\tvalue\tstatus\npath.dimacs\tno\talpha\t1\t"
    arguments = ["exact", "--graphs", tmp_path / "graphs", "--known", known, "--peers"]
    known.write_text(row + "optimal\n")
    assert "the table" in bench(*arguments)
    known.write_text(row + "lower bound\n")
    assert "the table" not in bench(*arguments)


def test_the_published_tables_agree_with_each_other():
    known = read_table(defaults.KNOWN)
    thetas = {row["file"]: float(row["value"]) for row in known if row["quantity"] == "theta"}
    rows = [row for row in read_table(defaults.REFERENCE / "paper.tsv") if row["file"] in thetas]
    assert rows
    assert all(float(row["vfa_set"]) <= 1.001 * thetas[row["file"]] for row in rows)


@pytest.mark.parametrize(
    ("suite", "label"), [("theta", "baseline"), ("theta-peers", "baseline SDP alone")]
)
@pytest.mark.parametrize(("lower", "faults"), [(2, 0), (2.3, 1)])
def test_a_baseline_for_theta_must_overlap(suite, label, lower, faults, bench, tmp_path):
    result = {"lower": lower, "upper": 3, "status": "stalled"}
    old = write_script(tmp_path / "old", f"echo '{json.dumps(result)}'")
    report = bench(suite, "--generate", "cycle 5", "--baseline", old, "--peers", status=faults)
    assert f"| {label} s | s / {label} s |" in report
    assert f"The {label} has a time here without converging: 1 (cycle 5)." in report
    assert ("the baseline's interval misses ours" in report) == bool(faults)


def test_the_rows_that_are_slower_than_the_baseline_are_listed(tmp_path, monkeypatch):
    run = {"lower": 1, "upper": 2, "status": "converged"}
    runner = Runner(tmp_path, tmp_path / "results", tmp_path, verifies=False)
    monkeypatch.setattr(runner, "baseline_thetaset", lambda *_, **__: run | {"seconds": 2.0})
    baseline = ThetaBaseline(runner, threads=1)
    for name, seconds in (("a", 0.5), ("b", 2.0), ("c", 8.0)):
        cells = baseline.compare(generated(name), run | {"seconds": seconds})
    assert cells == {"baseline s": 2, "s / baseline s": 4}
    assert baseline.notes() == [
        "s / baseline s: 1 in the geometric mean of 3, from 0.25 (a) to 4 (c).",
        "Against the baseline, in 3 runs: 10.5 s in all, which is 1.75 times its 6 s.",
        "Over 10% slower than the baseline: 1 (c: 8 s against 2).",
    ]
