"""Inputs that other tools for θ or for stable sets have got wrong."""

import math
import re

import pytest

from helpers.program import (
    PETERSEN,
    Graph,
    complete,
    cycle,
    hard_graph,
    heavy,
    peak_mebibytes,
    random_graph,
    result,
    run,
)


@pytest.mark.parametrize("solver", ["auto", "low-rank", "dense", "interior-point"])
@pytest.mark.parametrize("tolerance", [0.1, 1e-4, 1e-9])
def test_no_printed_bound_falls_below_an_attained_one(solver: str, tolerance: float) -> None:
    options = ["-", "--tolerance", tolerance, "--solver", solver, "--no-reductions"]
    graph = "N~~eeQoiCoM?Y?U?F??\n"
    solved = result("solve", *options, input=graph)
    assert solved["weight"] == 10 <= solved["upper_bound"]
    done = run("theta", *options, "--verbose", input=graph)
    table = [row.split()[5] for row in done.stderr.splitlines() if re.match(r" *\d", row)]
    (upper,) = re.findall(r", (\S+)\]", done.stdout)
    assert min(map(float, [*table, upper])) >= 10


@pytest.mark.parametrize("reductions", [[], ["--no-reductions"]])
@pytest.mark.parametrize(
    ("text", "theta"),
    [
        *((complete(n).dimacs(), min(n, 1)) for n in (0, 1, 2, 9)),
        ("p edge 6 0\n", 6),
        (cycle(5).dimacs(), math.sqrt(5)),
        (PETERSEN.read_text(), 4),
    ],
    ids=["none", "K1", "K2", "K9", "edgeless", "C5", "Petersen"],
)
def test_theta_of_the_smallest_graphs(text: str, theta: float, reductions: list[str]) -> None:
    found = result("theta", "-", *reductions, input=text)
    assert found["status"] == "converged"
    assert theta * (1 - 1e-4) <= found["lower"] <= theta <= found["upper"] <= theta * (1 + 1e-4)


def test_a_proof_ends_the_run_before_its_time_limit() -> None:
    solved = result("solve", "-", "--time-limit", 1000, input=complete(4).dimacs())
    assert (solved["status"], solved["weight"]) == ("optimal", 1)


@pytest.mark.parametrize(
    ("options", "status"),
    [
        (["--solver", "low-rank", "--max-rank", "1"], "rank_limit"),
        (["--tolerance", "1e-15"], "stalled"),
        (["--time-limit", "0"], "time_limit"),
    ],
)
def test_a_run_that_falls_short_says_so(options: list[str], status: str) -> None:
    found = result("theta", cycle(5).write("g"), *options)
    assert found["status"] == status
    assert found["lower"] <= math.sqrt(5) <= found["upper"]
    assert "warning: not converged" in run("theta", "g", *options).stderr


@pytest.mark.parametrize(("weights", "best"), [([0.4, 0.6], 0.6), ([5, 5], 5), ([-1, 0], 0)])
def test_one_weighted_edge(weights: list[float], best: float) -> None:
    solved = result("solve", "-", input=Graph(weights, [(1, 2)]).dimacs())
    assert (solved["weight"], solved["optimal"], solved["size"]) == (best, True, int(best > 0))


@pytest.mark.parametrize("scale", [1e9, 1e-9])
def test_results_scale_with_the_weights(scale: float) -> None:
    graph = Graph([scale] * 5, cycle(5).edges)
    assert result("solve", graph.write("g"))["weight"] == 2 * scale
    found = result("theta", "g")
    assert 2.2358 < found["lower"] / scale <= math.sqrt(5) <= found["upper"] / scale < 2.2363


def test_a_loop_is_dropped_and_its_line_named() -> None:
    done = run("solve", "-", "-o", "-", input="1 2\n2 2\n2 3\n")
    assert done.stdout == "1\n3\n"
    assert "line 2: dropped a loop" in done.stderr


def test_isolated_vertices_count() -> None:
    assert result("solve", "-", input="p edge 3 1\ne 1 2\n")["set"] in ([1, 3], [2, 3])
    for seed in range(5):
        solved = result("solve", "-", "--seed", seed, input="p edge 4 2\ne 1 2\ne 2 3\n")
        assert solved["set"] == [1, 3, 4]


@pytest.mark.parametrize("seconds", [0, 0.02, 0.2])
def test_an_early_stop_leaves_a_valid_result(seconds: float) -> None:
    graph = hard_graph()
    solved = result("solve", graph.write("g"), "--time-limit", seconds)
    graph.check(solved)
    assert solved["status"] == "time_limit"
    found = result("theta", "g", "--time-limit", seconds)
    assert max(found["lower"], solved["weight"]) <= found["upper"]


@heavy
def test_a_sparse_graph_takes_little_memory() -> None:
    graph = random_graph(15000, 21000, seed=1)
    assert peak_mebibytes("solve", graph.write("g"), "--time-limit", 1, "--threads", 1) < 200


@heavy
def test_solve_keeps_to_the_memory_limit_with_many_open_components() -> None:
    part, count = random_graph(200, 700, seed=1), 300
    edges = [(u + 200 * k, v + 200 * k) for k in range(count) for u, v in part.edges]
    path = Graph(part.weights * count, edges).write("g")
    program = peak_mebibytes("solve", cycle(5).write("small"))
    assert peak_mebibytes("solve", path, "--time-limit", 2, "--memory-limit", "60M") < program + 60


@heavy
def test_dives_and_local_search_together_keep_to_the_memory_limit() -> None:
    run("generate", "triangulated-grid", 250, "--output", "g")
    program = peak_mebibytes("solve", cycle(5).write("small"))
    assert peak_mebibytes("solve", "g", "--time-limit", 3, "--memory-limit", "80M") < program + 80
