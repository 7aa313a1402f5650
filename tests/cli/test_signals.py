"""Interrupts, kills, and the live line on a terminal."""

import json
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

import pytest

from helpers.program import (
    PATIENCE_SECONDS,
    Graph,
    command,
    cycle,
    hard_graph,
    heavy,
    refusal,
    result,
    started,
    wait_until,
)


def wait_for_progress(process: subprocess.Popen[str]) -> None:
    """The first row under the heading of --verbose shows that the work has begun."""
    assert "seconds" in process.stderr.readline()
    assert process.stderr.readline()


def interrupt(process: subprocess.Popen[str], number: int) -> dict:
    process.send_signal(number)
    output, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 128 + number
    printed = json.loads(output)
    assert printed["status"] == "interrupted"
    return printed


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_solve_prints_and_writes_its_best(number: int) -> None:
    graph = hard_graph()
    files = ["-o", "set", "--certificate", "proof"]
    line = command("solve", graph.write("g"), "--time-limit", 1e6, "--json", "-v", *files)
    with started(line) as process:
        wait_for_progress(process)
        solved = interrupt(process, number)
    graph.check(solved)
    assert list(map(int, Path("set").read_text().split())) == solved["set"]
    assert result("verify", "g", "proof")["upper_bound"] == solved["upper_bound"]


def test_an_interrupted_enumeration_is_still_json() -> None:
    matching = Graph([1] * 80, [(v, v + 1) for v in range(1, 80, 2)])
    with started(command("enumerate", matching.write("g"), "--json")) as process:
        start = process.stdout.read(1000)
        process.send_signal(signal.SIGINT)
        listed = json.loads(start + process.stdout.read())
        assert process.wait() == 130
    assert (listed["complete"], listed["count"]) == (False, len(listed["sets"]))


def test_a_second_interrupt_ends_a_run_that_is_stuck() -> None:
    os.mkfifo("unread")
    line = command("solve", hard_graph().write("g"), "--time-limit", 1e6, "-v", "-o", "unread")
    with started(line) as process:
        wait_for_progress(process)
        process.send_signal(signal.SIGINT)
        time.sleep(0.3)
        assert process.poll() is None
        while process.poll() is None:  # Signals that come close together count as one.
            process.send_signal(signal.SIGINT)
            time.sleep(0.1)
        assert process.returncode == 130


def test_an_interrupt_ends_the_wait_for_input() -> None:
    with started(command("info", "-", "--json")) as process:
        print("A_", file=process.stdin, flush=True)
        assert process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_SECONDS) == 130


def test_an_interrupt_saves_a_checkpoint_for_this_graph_alone() -> None:
    options = ["--tolerance", 1e-13, "--threads", 1, "--checkpoint", "state"]
    with started(command("theta", hard_graph().write("g"), *options, "--json", "-v")) as process:
        wait_for_progress(process)
        while int(process.stderr.readline().split()[2]) == 0:  # The iterations.
            pass
        found = interrupt(process, signal.SIGTERM)
    assert found["lower"] <= found["upper"]
    assert "another graph" in refusal("theta", cycle(5).write("other"), *options)


@heavy
def test_a_killed_run_goes_on_from_its_checkpoint() -> None:
    options = [hard_graph().write("g"), "--threads", 1, "--checkpoint", "state"]
    with started(command("theta", *options, "--tolerance", 1e-13, "-v")) as process:
        wait_for_progress(process)
        while float(process.stderr.readline().split()[6]) >= 1e-2:  # The gap.
            pass
        Path("state").unlink(missing_ok=True)  # A slow machine may have saved before that.
        wait_until(Path("state").exists, process)
        process.kill()
    resumed = result("theta", *options, "--tolerance", 1e-2)
    fresh = result("theta", "g", "--threads", 1, "--tolerance", 1e-2)
    assert resumed["status"] == "converged"
    assert resumed["iterations"] < fresh["iterations"]
    assert max(resumed["lower"], fresh["lower"]) <= min(resumed["upper"], fresh["upper"])


@heavy
def test_a_terminal_shows_live_progress() -> None:
    screen, terminal = pty.openpty()
    line = command("solve", hard_graph().write("g"), "--time-limit", 1e6, "--threads", 1)
    with subprocess.Popen(line, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"bound" not in shown:
                shown += os.read(screen, 1000)
        finally:
            process.kill()
            os.close(screen)
    assert b" s  " in shown
    assert b" set " in shown
    assert b"\n" not in shown
