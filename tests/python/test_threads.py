"""Callbacks, stopping and threads. The time limits only end a test that has already failed."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import networkx as nx
import pytest

import thetaset

# No search proves its optimum, so a run with a time limit goes on until something stops it.
HARD = thetaset.Graph(nx.gnm_random_graph(1500, 9000, seed=1))
LONG = 60


def test_progress_reports_bounds_around_the_result():
    reports = []
    result = thetaset.theta(nx.petersen_graph(), on_progress=reports.append)
    assert reports
    assert all(report.lower <= 4 <= report.upper for report in reports)
    assert reports[-1].upper >= result.upper


def test_progress_carries_the_diagnostics_of_the_solver():
    reports = []
    thetaset.relax(nx.cycle_graph(31), solver="low-rank", on_progress=reports.append)
    first, last = reports[0].diagnostics, reports[-1].diagnostics
    assert 0 <= last.violation < first.violation
    assert last.penalty > 0
    assert last.step is None
    assert thetaset.Progress("sdp", 0, 1, 2, 3, 4).diagnostics == thetaset.Diagnostics()


def test_other_threads_run_meanwhile_and_can_stop_the_run():
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    result = thetaset.solve(HARD, stop=stop, time_limit=LONG)
    assert result.status == "interrupted"
    assert 0 < result.weight < result.upper_bound


def test_ctrl_c_ends_the_run_and_leaves_no_thread():
    before = threading.active_count()
    seconds = []
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            thetaset.solve(HARD, time_limit=LONG, on_progress=lambda p: seconds.append(p.seconds))
    finally:
        signal.signal(signal.SIGINT, previous)
    timer.join()
    assert max(seconds, default=0) < LONG / 2
    assert threading.active_count() <= before


def test_an_exception_in_the_callback_ends_the_run():
    calls = []

    def fail(progress):
        calls.append(progress)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        thetaset.solve(HARD, on_progress=fail, time_limit=LONG)
    assert len(calls) == 1


def theta_of_cycle(length: int) -> float:
    return thetaset.theta(nx.cycle_graph(length), threads=2).upper


@pytest.mark.parametrize(
    "make_pool",
    [
        lambda: ThreadPoolExecutor(4),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("fork")),
    ],
    ids=["threads", "forked processes"],
)
def test_calls_side_by_side_give_what_they_give_alone(make_pool):
    lengths = range(101, 117, 2)
    alone = list(map(theta_of_cycle, lengths))
    with make_pool() as pool:
        assert list(pool.map(theta_of_cycle, lengths, timeout=LONG)) == alone
