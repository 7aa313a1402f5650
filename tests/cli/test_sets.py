"""Kept and excluded vertices, the files of sets, and `check`, against brute force."""

import itertools
import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

from helpers.program import (
    Graph,
    cycle,
    json_lines,
    random_graph,
    refusal,
    result,
    run,
)

PATH = Graph([1, 3, 1, 1], [(1, 2), (2, 3), (3, 4)])
TALKS = 'a,b\nOpening,Lunch talk\nLunch talk,"Theta, again"\n'


def write(name: str, items) -> str:
    Path(name).write_text("".join(f"{item}\n" for item in items))
    return name


def stable_sets(graph: Graph) -> list[list[int]]:
    sets: list[list[int]] = [[]]
    for v in range(1, len(graph.weights) + 1):
        sets += [[*known, v] for known in sets if graph.is_stable([*known, v])]
    return sets


def complement(graph: Graph) -> Graph:
    pairs = itertools.combinations(range(1, len(graph.weights) + 1), 2)
    return Graph(graph.weights, sorted(set(pairs) - set(graph.edges)))


def lists(keep, exclude) -> list[str]:
    return ["--keep", write("keep", keep), "--exclude", write("exclude", exclude)]


@pytest.mark.parametrize("seed", range(14))
def test_a_restricted_run_finds_and_proves_the_best_set_that_obeys(seed):
    draw = random.Random(seed)
    graph = random_graph(13, 24, seed, max_weight=9)
    graph.weights = [w - 2 if seed % 2 else w / 4 for w in graph.weights]
    positive = [s for s in stable_sets(graph) if all(graph.weights[v - 1] > 0 for v in s)]
    keep = draw.choice([s for s in positive if len(s) == seed % 3])
    exclude = draw.sample([v for v in range(1, 14) if v not in keep], 2)
    best = max(graph.weight(s) for s in positive if set(keep) <= set(s) - set(exclude) == set(s))

    way = ["--complement"] if seed % 4 == 3 else []
    (complement(graph) if way else graph).write("g")
    extra = [[], ["--no-reductions"], *(["--method", m] for m in ("vfa", "lookahead", "patches"))]
    extra += [["--method", "benson-ye"], ["--time-limit", 0]]
    flags = [*way, *lists(keep, exclude)]
    solved = result("solve", "g", *flags, *extra[seed % 7], "--certificate", "proof")
    graph.check(solved)
    assert set(keep) <= set(solved["set"]) and not set(exclude) & set(solved["set"])
    assert solved["weight"] <= best <= solved["upper_bound"]
    assert result("verify", "g", "proof", *flags)["upper_bound"] == solved["upper_bound"]
    assert not result("verify", "g", "proof", *way, code=1)["valid"]
    assert [result("solve", "g", *flags)[key] for key in ("weight", "optimal")] == [best, True]


def test_a_certificate_holds_under_its_own_restriction_alone():
    PATH.write("g")
    run("solve", "g", "--certificate", "whole")
    assert result("solve", "g", *lists([1], [4]), "--certificate", "proof")["set"] == [1, 3]
    assert result("verify", "g", "proof", *lists([1, 1], [4]))["optimal"]
    for keep, exclude in [([], []), ([1], []), ([], [4]), ([], [2, 4]), ([1, 3], [4]), ([4], [1])]:
        assert "kept" in result("verify", "g", "proof", *lists(keep, exclude), code=1)["reason"]
    assert "kept" in result("verify", "g", "whole", *lists([1], [4]), code=1)["reason"]


def test_no_edit_turns_a_restricted_bound_into_a_false_one():
    PATH.write("g")
    run("solve", "g", *lists([], [2]), "--certificate", "proof")
    proof = json.loads(Path("proof").read_text())
    assert (proof["version"], proof["exclude"], proof["upper"]) == (3, [1], 2)
    bare = {key: value for key, value in proof.items() if key not in ("keep", "exclude")}
    unkept = ({1, 2, 3, 4} - {2} - {v + 1 for v in proof["set"]}).pop()
    for edited, keep, exclude in [
        ({**bare, "version": 2}, [], []),
        ({**proof, "version": 2}, [], [2]),
        ({**proof, "exclude": [2]}, [], [3]),
        ({**proof, "exclude": [9]}, [], [2]),
        ({**proof, "keep": [unkept - 1]}, [unkept], [2]),
        ({**proof, "set": [1, 3], "lower": 4, "upper": 4}, [], [2]),
        ({**proof, "kind": "theta"}, [], [2]),
    ]:
        Path("edited").write_text(json.dumps(edited))
        assert not result("verify", "g", "edited", *lists(keep, exclude), code=1)["valid"]


def test_the_cliques_of_a_sparse_graph_obey_a_restriction():
    n = 100_000  # The complement would not fit the memory limit.
    cliques = [[1, 2, 3, 4, 5], [5, 10, 20, 30], [5, 40, 50]]
    edges = {pair for clique in cliques for pair in itertools.combinations(clique, 2)}
    Graph([1] * n, sorted(edges)).write("g")
    common = ["--complement", "--memory-limit", "200M"]
    for keep, exclude, expected in [
        ([10], [], cliques[1]),
        ([5], [1, 2, 20, 30, 50], [3, 4, 5]),
        ([n], [], [n]),
    ]:
        flags = [*common, *lists(keep, exclude)]
        solved = result("solve", "g", *flags, "--certificate", "proof", "--output", "set")
        assert (solved["set"], solved["optimal"]) == (expected, True)
        assert result("verify", "g", "proof", *flags)["upper_bound"] == len(expected)
    run("verify", "g", "proof", *common, code=1)
    assert "'1' and '10' are adjacent" in refusal("solve", "g", *common, *lists([1, 10], []))
    assert result("check", "g", write("set", [5, 40]), "--complement")["addable"] == 50
    write("set", [1, 5, 40])
    assert result("check", "g", "set", "--complement", code=1)["conflict"] == [1, 40]


@pytest.mark.parametrize(
    ("keep", "exclude", "message"),
    [
        ([1, 2], [], "keep: the kept vertices '1' and '2' are adjacent"),
        ([1], [1], "'1' is both kept and excluded"),
        ([4], [], "'4' is kept, but its weight is 0"),
        ([], [7], "exclude: line 1: the graph has no vertex '7'"),
        ([], ["s vc 4 1", 2], "PACE"),
    ],
)
def test_an_impossible_restriction_is_bad_input(keep, exclude, message):
    Graph([1, 3, 1, 0], PATH.edges).write("g")
    assert message in refusal("solve", "g", *lists(keep, exclude))


def test_an_initial_set_loses_what_the_restriction_rules_out():
    PATH.write("g")
    solved = result("solve", "g", "--initial-set", write("start", [2, 4]), *lists([1], []))
    assert solved["weight"] == 2
    assert "lost 1 of its vertices" in solved["warnings"][0]


def test_a_checkpoint_serves_one_restriction():
    cycle(9).write("g")
    first = ["solve", "g", "--checkpoint", "state", "--keep", write("first", [1])]
    assert result(*first)["set"] == result(*first)["set"]
    for other in ([], ["--keep", write("other", [2])], ["--exclude", "first"]):
        assert "kept or excluded" in refusal("solve", "g", "--checkpoint", "state", *other)


def test_each_graph_of_a_stream_is_restricted():
    Path("two.g6").write_text("A?\nA_\n")
    printed = run("solve", "two.g6", "--exclude", write("list", [0]), "--json").stdout
    assert [line["set"] for line in json_lines(printed)] == [[1], [1]]
    assert "from a pipe" in refusal("solve", "two.g6", "--exclude", "-", input="0\n")


def test_a_batch_runs_again_when_its_restriction_changes():
    PATH.write("graphs/path.dimacs")
    batch = ["batch", "graphs", "--results", "results.jsonl", "--certificates", "proofs"]
    for flags, listed, reused, weight in [
        ([], [], 0, 4),
        (["--keep", "graphs/list"], [1], 0, 2),
        (["--keep", "graphs/list"], [1], 1, 2),
        (["--keep", "graphs/list"], [2], 0, 4),
        (["--exclude", "graphs/list"], [2], 0, 2),
    ]:
        if listed:
            write("graphs/list", listed)
        assert result(*batch, *flags)["reused"] == reused
        (line,) = json_lines(Path("results.jsonl").read_text())
        assert line["weight"] == weight
        run("verify", "graphs/path.dimacs", *Path("proofs").iterdir(), *flags)
    assert "no effect on theta" in refusal(*batch, "--task", "theta", *flags)


@pytest.mark.parametrize(
    ("format", "kept", "removed"),
    [
        ("labels", "Opening\nTheta, again\n", "Lunch talk\n"),
        ("indicator", "1\n0\n1\n", "0\n1\n0\n"),
        ("pace", "Opening\nTheta, again\n", "s vc 3 1\n2\n"),
    ],
)
def test_each_format_is_written_and_read_back(format, kept, removed):
    Path("g.csv").write_text(TALKS)
    graph = ["g.csv", "--header"]
    run("solve", *graph, "--output", "set", "--removed", "rest", "--output-format", format)
    assert (Path("set").read_text(), Path("rest").read_text()) == (kept, removed)
    answer = "rest" if format == "pace" else "set"
    assert result("check", *graph, answer) == {
        "stable": True,
        "maximal": True,
        "weight": 2,
        "size": 2,
    }
    assert run("solve", *graph, "--removed", "-", "--output-format", format).stdout == removed


@pytest.mark.parametrize("seed", range(4))
def test_check_agrees_with_brute_force(seed):
    draw = random.Random(seed)
    graph = random_graph(8, 7, seed, max_weight=5)
    graph.weights = [w - 2 for w in graph.weights]
    way = ["--complement"] if seed % 2 else []
    (complement(graph) if way else graph).write("g")
    for _ in range(6):
        chosen = draw.sample(range(1, 9), draw.randint(0, 4))
        stable = graph.is_stable(chosen)
        verdict = result("check", "g", write("set", chosen), *way, code=0 if stable else 1)
        assert verdict["stable"] == stable
        if not stable:
            assert tuple(sorted(verdict["conflict"])) in graph.edges
            assert set(verdict["conflict"]) <= set(chosen)
            continue
        free = [v for v in range(1, 9) if v not in chosen and graph.is_stable([*chosen, v])]
        assert verdict["maximal"] == all(graph.weights[v - 1] <= 0 for v in free)
        assert (verdict["weight"], verdict["size"]) == (graph.weight(chosen), len(chosen))


@pytest.mark.parametrize(
    "text",
    [
        "1\n3\n",
        "0\n1\n0\n1\n",
        "0 1 0 1",
        "[0. 1. 0. 1.]\r\n",
        "0.000000000000000000e+00\n1.000000000000000000e+00\n0\n1\n",
        "[False, True, False, True]",
        "c by some solver\ns vc 4 2\n1\nc more\n3\n",
    ],
)
def test_a_set_is_understood_where_the_labels_count_from_0(text):
    Path("g.edges").write_text("# a path\n0 1\n1 2\n2 3\n")
    Path("set").write_text(text)
    flags = ["--format", "edge-list", "--weights", write("weights", [1, 2, 4, 8])]
    assert result("check", "g.edges", "set", *flags)["weight"] == 10
    assert result("solve", "g.edges", *flags, "--initial-set", "set", "--time-limit", 0)["set"] == [
        1,
        3,
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0\n1\n0\n", "each of the 4 vertices, but this one has 3"),
        ("0\n1\n0\n0\n1\n", "has 5"),
        ("s vc 5 1\n2\n", "is for 5 vertices"),
        ("s vc 4 2\n2\n", "cut short"),
        ("s vc 4 1\n0\n", "line 2"),
        ("s vc 4 1\n2\n", "add one of them to the cover"),
        ("0\n1\n1\n0\n", "line 3: '3' is adjacent to '2'"),
    ],
)
def test_a_set_that_does_not_fit_is_refused(text, message):
    Path("set").write_text(text)
    assert message in refusal("solve", PATH.write("g"), "--initial-set", "set")


def test_a_file_that_gives_two_sets_is_refused_until_its_format_is_named():
    Path("g.g6").write_text("A?\n")  # The vertices 0 and 1, with no edge.
    write("set", [0, 1])
    assert "--set-format" in refusal("check", "g.g6", "set")
    for format, size in [("labels", 2), ("indicator", 1)]:
        assert result("check", "g.g6", "set", "--set-format", format)["size"] == size


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--output-format", "pace", "--output", "out"], "--removed"),
        (["--output-format", "indicator"], "no file to write"),
        (["--output-format", "bits", "--output", "out"], "labels, indicator or pace"),
        (["--keep", "list", "--output", "list"], "already uses"),
        (["--initial-set", "list", "--removed", "list"], "already uses"),
        (["--output", "out", "--removed", "out"], "already uses"),
        (["--keep", "-", "--exclude", "-"], "standard input"),
    ],
)
def test_files_that_would_be_lost_or_missing_are_refused_first(flags, message):
    write("list", [1])
    assert message in refusal("solve", PATH.write("g"), *flags)
    assert Path("list").read_text() == "1\n"


@pytest.mark.parametrize("seed", range(10))
def test_enumerate_adds_weights_as_they_were_typed(seed):
    graph = random_graph(11, 16, seed, max_weight=4)
    scale = ["e-1", "e-7", "e23", "1e-2", "e-300"][seed % 5]
    exact = Graph([Fraction(f"{w}{scale}") for w in graph.weights], graph.edges)
    Graph([float(w) for w in exact.weights], graph.edges).write("g")
    listed = result("enumerate", "g")
    best = exact.heaviest_sets()
    assert (sorted(listed["sets"]), listed["complete"]) == (best, True)
    assert listed["weight"] == float(exact.weight(best[0]))


def test_enumerate_says_when_it_cannot_add_decimals():
    tie = Graph([0.1, 0.3, 0.2, 1 / 3, 2 / 3], [(1, 2), (2, 3), (4, 5)])
    listed = result("enumerate", tie.write("g"))
    assert (listed["count"], "warnings" in listed) == (2, False)
    tie.edges.append((2, 4))
    assert "tie as typed" in result("enumerate", tie.write("g"))["warnings"][0]
