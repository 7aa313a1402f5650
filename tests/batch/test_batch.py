"""Batches on one machine: their inputs, results and resources."""

import csv
import os
import re
from pathlib import Path

import pytest

from helpers.batches import RESULTS, answer, batch, lines, paths, write_graphs
from helpers.program import (
    command,
    complete,
    cycle,
    geng,
    hard_graph,
    heavy,
    peak_mebibytes,
    random_graph,
    refusal,
    result,
    run,
    started,
    wait_until,
)


def test_files_folders_lists_and_pipes_give_each_graph_once() -> None:
    for name in ("a", "folder/b", "folder/below/c", "lists/d", "e", "folder/.hidden"):
        cycle(5).write(name)
    Path("folder/README.md").write_text("Not a graph.")
    Path("lists/some").write_text("# Beside the list, or else from here.\nd\ne\n")
    inputs = ["a", "./a", "folder", "folder/b", "@lists/some", "lists/some", "-"]
    summary = result("batch", *inputs, "--results", "folder/out", input="A_\nA?\n")
    assert (summary["graphs"], summary["statuses"]) == (7, {"optimal": 7})
    Path("folder/out").rename(RESULTS)
    assert paths() == ["-", "-", "a", "e", "folder/b", "folder/below/c", "lists/d"]
    assert not list(Path("folder").glob("out*"))


def test_large_graphs_go_first() -> None:
    batch(*(cycle(n).write(f"c{n}") for n in (5, 99, 21)), "--jobs", 1)
    assert [line["graph"]["vertices"] for line in lines()] == [99, 21, 5]


def test_a_bad_graph_gets_an_error_line_and_another_chance() -> None:
    Path("bad").write_text("p edge 2 1\ne 1 3\n")
    Path("many.g6").write_text("A_\nD?\nA?\n")
    inputs = ["bad", "absent", "many.g6", cycle(5).write("good")]
    assert batch(*inputs, code=1)["statuses"] == {"error": 3, "optimal": 3}
    errors = {line["graph"]["path"]: line["error"] for line in lines() if "error" in line}
    assert "bad: line 2: vertex 3 does not exist" in errors["bad"]
    assert "many.g6: line 2" in errors["many.g6"]

    cycle(5).write("bad")
    summary = batch(*inputs, code=1)
    assert (summary["reused"], summary["statuses"]) == (3, {"error": 2, "optimal": 4})
    assert len(lines()) == 6


def test_the_summary_and_the_warnings_are_shown() -> None:
    done = run("batch", cycle(5).write("a.clq"), "--results", RESULTS)
    assert done.stdout.splitlines()[1].split() == ["optimal", "1"]
    assert "a.clq: this is a clique instance" in done.stderr


def test_jobs_give_the_results_of_single_runs() -> None:
    graphs = write_graphs(4, vertices=70)
    batch("graphs", "--jobs", 2, "--threads", 2, "--seed", 5)
    in_batch = {line["graph"]["path"]: answer(line) for line in lines()}
    assert in_batch == {g: answer(result("solve", g, "--threads", 1, "--seed", 5)) for g in graphs}


def test_the_time_limit_applies_to_each_graph() -> None:
    graph = hard_graph()
    batch(graph.write("a"), graph.write("b"), "--time-limit", 0.2, "--jobs", 1)
    for line in lines():
        graph.check(line)
        assert line["status"] == "time_limit"
        assert line["seconds"] >= 0.1


def test_the_table_holds_the_results_and_no_formula() -> None:
    names = ["=1+1", "@x", 'a,"b"']
    for name in names:
        cycle(5).write(name)
    batch(*names, "absent", "--task", "theta", "--csv", "table.csv", code=1)
    with Path("table.csv").open(newline="") as table:
        rows = {row["path"]: row for row in csv.DictReader(table)}
    assert rows.keys() == {"'=1+1", "'@x", 'a,"b"', "absent"}
    assert rows.pop("absent")["status"] == "error"
    for row in rows.values():
        assert 2.2358 < float(row["lower"]) <= 5**0.5 <= float(row["upper"]) < 2.2363


def test_graphs_of_one_name_get_their_own_certificates() -> None:
    inputs = [cycle(7).write("a/g"), complete(3).write("b/g"), "--certificates", "proofs"]
    batch(*inputs)
    Path(lines()[0]["certificate"]).unlink()
    assert batch(*inputs)["reused"] == 1
    for line in lines():
        checked = result("verify", line["graph"]["path"], line["certificate"])
        assert checked["upper_bound"] == line["upper_bound"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("g --results g", "no graph files"),
        ("g --results notes", "not the result of a batch"),
        ("g --results -", "plain file"),
        ("g --results out.gz", "plain file"),
        ("g --results absent/out", "cannot be written"),
        ("g --results out --csv absent/table", "cannot be written"),
        ("g --results out --csv out", "the same file"),
        ("g --results out --csv g", "both a graph and"),
        ("g --results out --task theta --method vfa", "--task solve"),
        ("empty --results out", "no graph files"),
    ],
)
def test_a_bad_batch_is_refused_and_harms_no_file(options: str, cause: str) -> None:
    cycle(5).write("g")
    Path("notes").write_text("my notes\n")
    Path("empty").mkdir()
    assert cause in refusal("batch", *options.split())
    assert Path("g").read_text() == cycle(5).dimacs()
    assert Path("notes").read_text() == "my notes\n"


def test_a_graph_may_use_the_whole_memory_limit_but_no_more() -> None:
    Path("large").write_text("p edge 400000 0\n")
    Path("too-large").write_text("p edge 4000000 0\n")
    options = ["--task", "theta", "--memory-limit", "100M", "--threads", 8]
    write_graphs(8)
    assert batch("large", "too-large", "graphs", *options, code=1)["statuses"]["converged"] == 9
    (error,) = (line["error"] for line in lines() if "error" in line)
    assert "too-large" in error
    assert "100.0 MiB may be used" in error


def test_many_threads_give_what_one_gives() -> None:
    """A stress test: ThreadSanitizer cannot see the locks of TBB and OpenMP."""
    Path("all.g6").write_text(geng("6"))
    write_graphs(6, vertices=40)
    answers = []
    for threads in (1, 8):
        RESULTS.unlink(missing_ok=True)
        batch("all.g6", "graphs", "--jobs", threads, "--threads", threads, "--no-reductions")
        answers.append(sorted(map(repr, map(answer, lines()))))
    assert len(answers[0]) == 156 + 6
    assert answers[0] == answers[1]


@heavy
@pytest.mark.parametrize("solver", ["low-rank", "dense"])
def test_one_thread_means_one_core_in_the_libraries_too(solver: str) -> None:
    """OpenMP reports each team that it forms, and Linux lists each thread."""
    environment = {
        **os.environ,
        "OMP_NUM_THREADS": "4",  # What a library would take if nothing held it back.
        "OMP_DISPLAY_AFFINITY": "true",
        "OMP_AFFINITY_FORMAT": "team of %N",
        "OPENBLAS_NUM_THREADS": "1",  # Its pthread build would start idle workers as it loads.
    }

    def largest_team_and_most_threads(threads: int, solver: str) -> tuple[int, int]:
        options = ["--task", "theta", "--solver", solver, "--tolerance", 0.01, "--threads", threads]
        line = command("batch", "g", *options, "--results", f"{threads}.jsonl")
        counts = []
        with started(line, env=environment) as process:

            def has_ended() -> bool:
                if process.returncode is None:  # Until it is reaped, it has its folder.
                    counts.append(len(list(Path(f"/proc/{process.pid}/task").iterdir())))
                return process.poll() is not None

            wait_until(has_ended, process)
            output = "".join(process.communicate())
        assert process.returncode == 0, output
        return max(map(int, re.findall(r"team of (\d+)", output)), default=1), max(counts)

    random_graph(500, 3000, seed=1).write("g")
    team, threads = largest_team_and_most_threads(1, solver)
    assert team == 1
    assert threads <= 2  # The second only waits for signals.
    team, threads = largest_team_and_most_threads(2, "low-rank")  # Both probes see a second core.
    assert team == 2
    assert threads > 2


@heavy
def test_memory_stays_flat_over_many_graphs() -> None:
    def peak(graphs: int) -> float:
        Path("many.g6").write_text("DQc\nCr\n" * (graphs // 2))
        options = ["--task", "theta", "--threads", min(2, os.cpu_count() or 1)]
        return peak_mebibytes("batch", "many.g6", "--results", f"{graphs}.jsonl", *options)

    assert peak(100_000) < peak(1000) + 3
    assert peak(100_000) < peak(1000) + 3  # Now as a resumed run.
