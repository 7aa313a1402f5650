"""A batch that is run again loses nothing and repeats nothing."""

import json
import os
import random
import resource
import shutil
import signal
from pathlib import Path

import pytest

from helpers.batches import RESULTS, batch, line_count, lines, paths, write_graphs
from helpers.program import (
    PATIENCE_SECONDS,
    command,
    cycle,
    hard_graph,
    json_lines,
    refusal,
    result,
    started,
    wait_until,
)

SUPERSEDED = Path(f"{RESULTS}.superseded")


def test_a_second_run_does_only_what_is_new() -> None:
    graphs = write_graphs(3)
    batch(*graphs[:2])
    before = RESULTS.read_text()
    assert batch("graphs", "--threads", 1)["reused"] == 2
    assert batch(Path("graphs").resolve())["reused"] == 3
    assert batch(graphs[0])["reused"] == 1
    assert RESULTS.read_text().startswith(before)
    assert paths() == graphs


@pytest.mark.parametrize(("cut", "tail"), [(1, b""), (2, b""), (200, b""), (200, b"\0" * 300)])
def test_a_torn_last_line_is_mended(cut: int, tail: bytes) -> None:
    graphs = write_graphs(3)
    batch("graphs")
    RESULTS.write_bytes(RESULTS.read_bytes()[:-cut] + tail)
    assert batch("graphs")["reused"] == (3 if cut == 1 else 2)
    assert paths() == graphs
    assert RESULTS.read_text().endswith("}\n")


def test_zeros_in_place_of_a_line_end_do_not_stay_in_the_results() -> None:
    graphs = write_graphs(3)
    batch("graphs")
    RESULTS.write_bytes(RESULTS.read_bytes()[:-1] + b"\0" * 300)
    assert batch("graphs")["reused"] == 2
    assert paths() == graphs


def test_a_changed_graph_is_run_again() -> None:
    batch(cycle(5).write("a"), cycle(5).write("b"))
    cycle(7).write("b")
    assert batch("a", "b")["reused"] == 1
    assert [line["weight"] for line in lines()] == [2, 3]
    assert [line["weight"] for line in json_lines(SUPERSEDED.read_text())] == [2]


@pytest.mark.parametrize(
    "change",
    ["--seed 2", "--task theta", "--complement", "--method vfa", "--time-limit 99", "--weights w"],
)
def test_changed_options_are_noticed(change: str) -> None:
    Path("w").write_text("1\n2\n3\n4\n5\n")
    batch(cycle(5).write("g"))
    before = RESULTS.read_text()
    assert batch("g", *change.split())["reused"] == 0
    assert batch("g", *change.split())["reused"] == 1
    assert (line_count(), SUPERSEDED.read_text()) == (1, before)


def test_changed_weights_are_noticed() -> None:
    for weight in (5, 7):
        Path("w").write_text(f"1\n1\n{weight}\n")
        batch(cycle(3).write("g"), "--weights", "w")
        assert [line["weight"] for line in lines()] == [weight]


@pytest.mark.parametrize("named_from", ["inside", "outside", "the root"])
def test_a_moved_folder_keeps_its_results_and_certificates(
    named_from: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    top = Path.cwd()

    def reused_in(name: str) -> int:
        monkeypatch.chdir(top / name if named_from == "inside" else top)
        folder = {"inside": Path(), "outside": Path(name), "the root": top / name}[named_from]
        options = ["--results", folder / RESULTS, "--certificates", folder / "proofs"]
        return result("batch", folder / "graphs", *options)["reused"]

    for name in ("a/g", "b/g", os.fsdecode(b"caf\xe9")):
        cycle(7).write(f"old/graphs/{name}")
    Path("old/graphs/many.g6").write_text("Dhc\nA_\n")
    assert reused_in("old") == 0
    before = (top / "old" / RESULTS).read_bytes()
    (top / "old").rename(top / "new")
    assert reused_in("new") == 5
    assert (top / "new" / RESULTS).read_bytes() == before

    min((top / "new/proofs").glob("g.*")).unlink()
    assert reused_in("new") == 4
    assert reused_in("new") == 5
    assert len(list((top / "new/proofs").iterdir())) == 5


def test_kills_at_random_moments_leave_each_graph_once() -> None:
    graphs = write_graphs(20)
    Path("graphs/many.g6").write_text("Dhc\n" * 400)
    line = command("batch", "graphs", "--task", "theta", "--results", RESULTS)
    draw = random.Random(1)
    counts = []
    for _ in range(8):
        goal = line_count() + draw.randrange(20)
        with started(line) as process:
            wait_until(lambda goal=goal: line_count() >= min(goal, 420), process)
            process.kill()
        counts.append(line_count())
    assert counts == sorted(counts)
    assert any(0 < count < 420 for count in counts)
    assert batch("graphs", "--task", "theta")["reused"] >= counts[-1]
    assert paths() == graphs + ["graphs/many.g6"] * 400
    assert {line["graph"].get("index") for line in lines()} == {None, *range(400)}


def test_a_running_batch_holds_its_file_and_records_an_interrupt() -> None:
    options = [hard_graph().write("g"), "--time-limit", 1e6, "--checkpoints", "states"]
    with started(command("batch", *options, "--json", "--results", RESULTS)) as process:
        wait_until(lambda: list(Path("states").glob("*.checkpoint")), process)
        assert "another batch" in refusal("batch", cycle(5).write("c"), "--results", RESULTS)
        process.send_signal(signal.SIGINT)
        assert json.loads(process.communicate(timeout=PATIENCE_SECONDS)[0])["interrupted"]
        assert process.returncode == 130
    (line,) = lines()
    assert line["status"] == "interrupted"


def test_an_interrupted_graph_is_run_again() -> None:
    batch(cycle(5).write("c"))
    RESULTS.write_text(
        RESULTS.read_text().replace('"status": "optimal"', '"status": "interrupted"')
    )
    assert batch("c")["reused"] == 0
    assert [line["status"] for line in lines()] == ["optimal"]


def test_runs_that_start_together_leave_each_graph_once() -> None:
    graphs = write_graphs(10)
    RESULTS.write_text('{"graph": {"pa')
    line = command("batch", "graphs", "--results", RESULTS)
    with started(line) as first, started(line) as second, started(line) as third:
        assert {process.wait(PATIENCE_SECONDS) for process in (first, second, third)} <= {0, 2}
    batch("graphs")
    assert paths() == graphs
    assert not SUPERSEDED.exists()


def test_a_full_disk_leaves_whole_lines() -> None:
    def limit_file_size() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    graphs = write_graphs(12)
    message = refusal("batch", "graphs", "--results", RESULTS, code=3, preexec_fn=limit_file_size)
    assert "cannot be written" in message
    kept = len(lines())
    assert batch("graphs")["reused"] == kept > 0
    assert paths() == graphs


def test_results_of_format_1_are_still_reused() -> None:
    shutil.copytree(Path(__file__).parent / "format-1", ".", dirs_exist_ok=True)
    before = RESULTS.read_text()
    summary = batch("pentagon.dimacs", "small.g6", "--seed", 7, "--tolerance", 1e-5)
    assert summary["reused"] == summary["graphs"] == 3
    assert RESULTS.read_text() == before


def test_results_of_a_later_format_are_left_alone() -> None:
    batch(cycle(5).write("g"))
    later = RESULTS.read_text().replace('"version": 1', '"version": 2')
    RESULTS.write_text(later)
    assert "later version" in refusal("batch", "g", "--results", RESULTS)
    assert RESULTS.read_text() == later
