"""What each command prints and writes."""

import json
import math
import re
import shlex
import shutil
from pathlib import Path

import pytest

from helpers.program import (
    PETERSEN,
    command,
    cycle,
    geng,
    json_lines,
    random_graph,
    refusal,
    result,
    run,
    started,
)
from helpers.project import GRAPHS, ROOT

COMMANDS = ["solve", "theta", "verify", "enumerate", "batch", "info", "convert", "generate"]


@pytest.mark.parametrize("method", ["auto", "patches", "vfa", "lookahead", "benson-ye"])
def test_solve_gives_a_stable_set_and_a_bound_that_holds(method: str) -> None:
    graph = random_graph(14, 35, seed=3, max_weight=9)
    solved = result("solve", graph.write("g"), "--method", method, "--output", "set")
    graph.check(solved)
    best = graph.weight(graph.heaviest_sets()[0])
    assert solved["graph"] == {"path": "g", "format": "dimacs", "vertices": 14, "edges": 35}
    assert isinstance(solved["upper_bound"], int)
    assert solved["upper_bound"] >= best
    assert solved["optimal"] == (solved["weight"] == solved["upper_bound"])
    assert solved["status"] == ("optimal" if solved["optimal"] else "finished")
    assert solved["optimal"] or method != "auto"
    assert solved["gap"] == pytest.approx(1 - solved["weight"] / solved["upper_bound"])
    assert solved["proof"] in ("combinatorial", "search", "cholesky")
    assert solved["seconds"] >= 0
    assert solved["stages"][-1].keys() == {"name", "seconds", "weight", "upper_bound"}
    assert ("trials" in solved) == (method == "benson-ye")
    assert Path("set").read_text() == "".join(f"{v}\n" for v in solved["set"])


@pytest.mark.parametrize("solver", ["low-rank", "dense", "interior-point"])
def test_theta_encloses_the_closed_form(solver: str) -> None:
    found = result("theta", cycle(7).write("g"), "--solver", solver, "--tolerance", "1e-6")
    cosine = math.cos(math.pi / 7)
    assert found["lower"] <= 7 * cosine / (1 + cosine) <= found["upper"]
    assert found["upper"] - found["lower"] <= 1e-6 * found["upper"]
    assert (found["status"], found["proof"], found["solver"]) == ("converged", "cholesky", solver)
    assert found["iterations"] > 0
    assert found.keys() >= {"graph", "rank", "seconds"}


def test_the_report_for_people_rounds_outwards() -> None:
    done = run("theta", "-", input=cycle(5).dimacs())
    interval = re.search(r"^theta +\[(.*), (.*)\]$", done.stdout, re.MULTILINE)
    assert interval
    assert 2.236 < float(interval[1]) < math.sqrt(5) < float(interval[2]) < 2.237
    assert done.stderr == ""


def test_verify_accepts_a_certificate_only_for_its_graph() -> None:
    cycle(9).write("g")
    solved = result("solve", "g", "--certificate", "set.json.gz")
    verdict = {"valid": True, "weight": 4, "upper_bound": 4, "optimal": True}
    assert result("verify", "g", "set.json.gz") == {**verdict, "proof": solved["proof"]}

    found = result("theta", "g", "--certificate", "theta.json")
    checked = result("verify", "g", "theta.json")
    assert checked == {"valid": True, **{key: found[key] for key in ("lower", "upper", "proof")}}

    rejected = result("verify", "g", "theta.json", "--complement", code=1)
    assert rejected.keys() == {"valid", "reason"}
    assert not rejected["valid"]
    assert "absent" in refusal("verify", "g", "absent")


def test_enumerate_lists_what_brute_force_finds() -> None:
    graph = random_graph(12, 22, seed=5)
    expected = graph.heaviest_sets()
    listed = result("enumerate", graph.write("g"))
    assert sorted(listed["sets"]) == expected
    assert (listed["weight"], listed["count"]) == (len(expected[0]), len(expected))
    assert listed["complete"]

    some = result("enumerate", PETERSEN, "--limit", 2)
    assert (len(some["sets"]), some["count"], some["complete"]) == (2, 2, False)
    assert run("enumerate", PETERSEN).stdout.count("\nset ") == 5


def test_info_follows_the_reading_options() -> None:
    text = "p edge 4 1\nn 1 5\nn 2 1\nn 3 1\nn 4 0.5\ne 1 2\n"
    plain = result("info", "-", input=text)
    assert (plain["components"], plain["isolated_vertices"], plain["total_weight"]) == (3, 2, 7.5)
    assert result("info", "-", "--unweighted", input=text)["total_weight"] == 4
    assert result("info", "-", "--complement", input=text)["graph"]["edges"] == 5
    assert result("info", "-", "--lenient", input="p edge 4 3\ne 1 2\n")["graph"]["edges"] == 1
    assert result("info", "-", "--format", "edge-list", input="3 1\n1 2\n")["graph"]["edges"] == 2
    assert result("info", "-", "--header", input="a,b\nb,c\n")["graph"]["edges"] == 1


@pytest.mark.parametrize("name", ["a.graph", "a.mtx.gz", "a.csv", "a.txt", "a.g6", "a.col.zst"])
def test_convert_keeps_the_graph(name: str) -> None:
    run("convert", PETERSEN, name)
    back = run("convert", name, "-").stdout
    assert back == run("convert", PETERSEN, "-").stdout
    assert back.startswith("p edge 10 15\n")


def test_generate_follows_its_seed() -> None:
    def generated(seed: int) -> str:
        return run("generate", "random", 20, 30, "--max-weight", 9, "--seed", seed).stdout

    assert generated(1) == generated(1) != generated(2)
    assert result("generate", "kneser", 5, 2, "-o", "g.graph")["graph"] == {
        "path": "g.graph",
        "format": "metis",
        "vertices": 10,
        "edges": 15,
    }


def test_any_label_survives_into_json_and_the_set_file() -> None:
    leaves = ['say "hi"', "a,b", "back\\slash", "Erdős 😀", "two\nlines", "#tag", "007", "=1"]
    rows = "".join('hub,"{}"\n'.format(leaf.replace('"', '""')) for leaf in leaves)
    Path("star.csv").write_text("source,target\n" + rows, encoding="utf-8")
    assert result("solve", "star.csv", "-o", "set")["set"] == leaves
    assert result("solve", "star.csv", "--initial-set", "set")["set"] == leaves
    assert result("solve", "-", input="5 7\n7 5000000000\n")["set"] == [5, 5000000000]
    assert result("solve", "-", input="Bg\n")["set"] == [0, 2]


def test_a_weights_file_goes_by_label() -> None:
    solved = result("solve", GRAPHS / "talks.csv", "--weights", GRAPHS / "talk-weights.csv")
    assert solved["set"] == ["Opening", "Lovász theta", "Erdős problems"]
    assert solved["weight"] == 270


def test_a_file_on_standard_output_stands_alone() -> None:
    assert run("solve", "-", "-o", "-", input="1 2\n2 3\n").stdout == "1\n3\n"
    Path("proof").write_text(run("theta", PETERSEN, "--certificate", "-").stdout)
    assert result("verify", PETERSEN, "proof")["valid"]


def test_a_stream_gets_one_result_for_each_graph() -> None:
    graphs = geng("5")
    thetas = json_lines(run("theta", "-", "--json", input=graphs).stdout)
    sets = json_lines(run("solve", "-", "--json", input=graphs).stdout)
    assert [found["graph"]["index"] for found in thetas] == list(range(34))
    # The pentagon is the only imperfect graph on five vertices.
    gaps = [found["upper"] - solved["weight"] for found, solved in zip(thetas, sets, strict=True)]
    assert sorted(gaps) == pytest.approx([0] * 33 + [math.sqrt(5) - 2], abs=1e-3)
    assert min(gaps) >= 0


def test_a_stream_is_answered_line_by_line_until_a_bad_one() -> None:
    with started(command("solve", "-", "--json")) as process:
        for line, weight in [("A_", 1), ("A?", 2)]:
            print(line, file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["weight"] == weight
        assert "line 3" in process.communicate("D?\n")[1]
        assert process.returncode == 2


def test_warnings_and_progress_go_to_standard_error() -> None:
    cycle(7).write("g.clq")
    assert "--complement" in run("theta", "g.clq").stderr
    assert run("theta", "g.clq", "--quiet").stderr == ""
    done = run("theta", "g.clq", "--verbose", "--json", "--complement")
    assert len(json_lines(done.stdout)) == 1
    heading, *rows = done.stderr.splitlines()
    assert "iterations" in heading
    assert rows


@pytest.mark.parametrize(
    ("solver", "shown"),
    [
        ("low-rank", {"violation", "gradient", "penalty", "eigenvalue"}),
        ("dense", {"violation", "gradient", "penalty"}),
        ("interior-point", {"penalty", "step"}),
    ],
)
def test_the_verbose_table_shows_what_the_solver_measures(solver: str, shown: set[str]) -> None:
    random_graph(60, 300, seed=2).write("g")
    done = run("theta", "g", "--verbose", "--solver", solver, "--no-reductions")
    heading, first, *_, last = (line.split() for line in done.stderr.splitlines())
    assert heading[:7] == ["seconds", "stage", "iterations", "rank", "lower", "upper", "gap"]
    assert set(first[7:]) == {"-"}
    cells = dict(zip(heading[7:], last[7:], strict=True))
    assert {name for name, cell in cells.items() if cell != "-"} == shown
    assert all(math.isfinite(float(cells[name])) for name in shown)


def test_a_run_without_a_time_limit_is_repeatable() -> None:
    random_graph(90, 300, seed=2, max_weight=50).write("g")
    first, second = (result("solve", "g", "--seed", 7, "--threads", 2) for _ in range(2))
    assert (first["set"], first["upper_bound"]) == (second["set"], second["upper_bound"])


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_each_help_ends_with_an_example_that_runs(name: str) -> None:
    *_, heading, example = run(*name.split(), "--help").stdout.splitlines()
    program, *arguments = shlex.split(example)
    assert (heading, program) == ("Example:", "thetaset")
    assert name in ("", arguments[0])
    shutil.copytree(GRAPHS, ".", dirs_exist_ok=True)
    cycle(5).write("graphs/pentagon.dimacs")
    if name == "verify":
        run("solve", arguments[1], "--certificate", arguments[2])
    run(*arguments)


def test_help_is_also_a_command() -> None:
    assert run("help").stdout == run("--help").stdout
    assert run("help", "theta").stdout == run("theta", "--help").stdout


def test_the_manual_names_every_option() -> None:
    docs = ROOT / "docs"
    manual = "".join((docs / page).read_text("utf-8") for page in ("command-line.md", "batch.md"))
    helps = "".join(run(name, "--help").stdout for name in COMMANDS)
    assert set(re.findall(r"--[a-z-]+", helps)) <= set(re.findall(r"--[a-z-]+", manual))


def test_the_version_is_printed() -> None:
    assert re.fullmatch(r"thetaset \d+\.\d+\.\d+\n", run("--version").stdout)
