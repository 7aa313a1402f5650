"""--complement on a sparse graph, whose complement would not fit in memory."""

import itertools
from pathlib import Path

from helpers.program import Graph, cycle, json_lines, refusal, result, run

VERTICES = 50_000
CLIQUE = [10, 200, 3000, 4000, 45_000]
READING = ["--complement", "--memory-limit", "200M"]


def cycle_with_clique() -> Graph:
    graph = cycle(VERTICES)
    graph.edges += itertools.combinations(CLIQUE, 2)
    return graph


def test_solve_and_verify_report_on_the_complement_without_building_it() -> None:
    graph = cycle_with_clique()
    solved = result("solve", graph.write("g"), *READING, "--output", "set", "--certificate", "c")
    assert solved["graph"]["edges"] == VERTICES * (VERTICES - 1) // 2 - len(graph.edges)
    assert (solved["status"], solved["set"], solved["upper_bound"]) == ("optimal", CLIQUE, 5)
    assert list(map(int, Path("set").read_text().split())) == CLIQUE
    assert result("verify", "g", "c", *READING)["optimal"]
    assert "--complement" in result("verify", "g", "c", code=1)["reason"]


def test_an_initial_set_is_a_stable_set_of_the_complement() -> None:
    cycle_with_clique().write("g")
    Path("set").write_text("10\n200\n10\n")
    assert result("solve", "g", *READING, "--initial-set", "set")["set"] == CLIQUE
    Path("set").write_text("10\n200\n11\n")
    assert "line 3" in refusal("solve", "g", *READING, "--initial-set", "set")


def test_a_batch_does_the_same() -> None:
    run("batch", cycle_with_clique().write("g.dimacs"), *READING, "--results", "r.jsonl")
    [line] = json_lines(Path("r.jsonl").read_text())
    assert (line["optimal"], line["set"]) == (True, CLIQUE)
    assert line["graph"]["edges"] > 10**9
