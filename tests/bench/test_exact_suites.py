"""The suites gap and exact, and the baseline. Scripts written here stand in for the peers."""

import itertools
import json
import random
from pathlib import Path

import numpy as np
import pytest
from stand_ins import write_script

from bench.exact import cover_edges
from bench.exact_peers import read_progress
from bench.gap_suite import public_instances
from bench.instances import Graph
from bench.process import RunError

ROOT = Path(__file__).parents[2]
PAW = Graph(Path(), np.ones(4), np.array([[1, 2], [1, 3], [2, 3], [3, 4]]))


def test_the_rows_are_maximal_cliques_that_cover_every_edge():
    generator = random.Random(1)
    for n in range(1, 25):
        density = generator.random()
        edges = {e for e in itertools.combinations(range(n), 2) if generator.random() < density}
        graph = Graph(Path(), np.ones(n), np.array(sorted(edges), dtype=int).reshape(-1, 2) + 1)
        covered = set()
        for clique in cover_edges(graph):
            covered |= set(itertools.combinations(sorted(clique), 2))
            for v in set(range(n)) - set(clique):
                assert any((min(u, v), max(u, v)) not in edges for u in clique)
        assert covered == edges


def test_a_clique_is_checked_without_the_complement():
    graph = Graph(PAW.path, PAW.weights, PAW.edges, complement=True)
    assert graph.checked_weight([3, 1, 2]) == 3
    with pytest.raises(RunError, match="no clique"):
        graph.checked_weight([2, 3, 4])


def test_a_killed_solver_keeps_its_last_bound():
    lines = [(0.1, 0, None), (0.2, 1, 3.5), (0.3, 1, 2.9999999)]
    output = "".join(
        json.dumps(dict(zip(("seconds", "weight", "bound"), line, strict=True))) + "\n"
        for line in lines
    )
    record = read_progress(PAW, output + '{"seconds": 0.4, "wei')
    assert (record["optimal"], record["upper_bound"], len(record["trace"])) == (False, 3, 2)
    assert "weight" not in record


def test_the_public_graphs_are_found_by_their_stems(tmp_path):
    for name in ("cs4.graph.gz", "uk.graph", "other.graph"):
        (tmp_path / name).touch()
    names = [instance.name for instance in public_instances(tmp_path)]
    assert names == ["cs4.graph.gz", "uk.graph w200", "cs4.graph.gz w200"]


def test_the_exact_suite_counts_proofs_and_drops_refuted_ones(bench, tmp_path):
    # The cover is least for the 5-cycle and too large for the 7-cycle. The 9-cycle takes too long.
    code = r"""read -r _ _ n _
    case $n in
      5) printf 's vc 5 3\n1\n3\n5\n';;
      7) printf 's vc 7 5\n1\n2\n3\n5\n7\n';;
      *) exec sleep 600;;
    esac"""
    write_script(tmp_path / "vc_solver", code)
    graphs = ["--generate", "cycle 5", "cycle 7", "cycle 9", "--weights", "own", "w200"]
    report = bench("exact", *graphs, "--peers", "wgyc", "--time-limit", "1")
    assert "| cycle 5 w200 | 5 | 5 | 10 | 10 |" in report
    assert "Proved by thetaset: 6 of 6." in report
    assert "Proved by wgyc: 1 of 3." in report
    assert "cycle 7: wgyc bounds α by 2.0, but a set weighs 3." in report
    assert "Proved by thetaset alone: 2 (cycle 7, cycle 9)." in report
    assert "Missed by thetaset: 0." in report


def test_an_optimum_over_our_bound_is_a_fault(bench, tmp_path):
    write_script(tmp_path / "dOmega", "echo graph.edges 7 7 2 2 0.1 2 2 0.1 3 0.1 1")
    report = bench("exact", "--generate", "cycle 7", "--complement", "--peers", "domega", status=1)
    assert "| cycle 7 | 7 | 7 | 2 | 2 |" in report
    assert "**Fault** on cycle 7: domega has 3, which is over our bound" in report


def test_an_optimum_is_held_against_the_table(bench, tmp_path):
    table = tmp_path / "table.tsv"
    table.write_text("name\tfile\talpha\nA\tpetersen.dimacs\t4\nB\tpetersen.dimacs\t5\n")
    report = bench(
        "exact", "--graphs", ROOT / "examples/graphs", "--table", table, "--peers", status=1
    )
    assert "Faults: 1." in report
    assert "**Fault** on B: the table has 5.0" in report


@pytest.mark.parametrize("suite", ["paper", "sets", "gap", "exact"])
def test_a_baseline_with_a_weaker_bound_is_counted(suite, bench, tmp_path):
    result = {"set": [1, 3], "weight": 2, "upper_bound": 4, "gap": 0.5, "optimal": False}
    baseline = write_script(tmp_path / "old", f"echo '{json.dumps(result)}'")
    options = ["--generate", "cycle 7", "--methods", "auto", "--peers"]
    report = bench(suite, "--baseline", baseline, *options)
    changes = "worse in 0 and better in 1"
    assert f"the set is {changes}; the bound is {changes}; the total time is" in report


@pytest.mark.parametrize(("peer", "package"), [("highs", "highspy"), ("scip", "pyscipopt")])
def test_the_integer_programs_close_one_graph_and_bound_another(peer, package, bench):
    pytest.importorskip(package)
    assert "| 4 | 4 |\n" in bench("gap", "--generate", "paley 29", "--peers", peer)
    report = bench("gap", "--generate", "random 300 3000", "--peers", peer, "--time-limit", "0.5")
    assert f"bound against {peer} bound" in report
