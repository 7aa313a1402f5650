"""The options and the limits of read_graph."""

import os
import signal
import threading

import pytest

import thetaset
from helpers.project import ROOT

SAMPLES = ROOT / "tests" / "io" / "samples"


def test_python_takes_the_options_of_the_command():
    kin = thetaset.read_graph(
        SAMPLES / "kin0-a.kin0", columns=["IID1", 4], edge_if="KINSHIP>=0.177", sort_labels=True
    )
    assert thetaset.solve(kin).weight == 6
    assert list(kin.labels) == [f"I0{i}" for i in range(1, 9)]
    profits = thetaset.read_graph(SAMPLES / "weight-attribute-a.gml", weight_attribute="profit")
    assert thetaset.solve(profits).weight == 21
    points = thetaset.read_graph(SAMPLES / "coordinates-a.csv", radius=5.5)
    assert thetaset.solve(points).graph.edges == 5


def test_the_time_limit_and_ctrl_c_end_a_reading_that_stalls(tmp_path):
    silent = tmp_path / "silent"
    os.mkfifo(silent)
    with pytest.raises(thetaset.ResourceError, match="time limit"):
        thetaset.read_graph(silent, time_limit=0)

    done = threading.Event()

    def interrupt_once_it_is_open():
        with silent.open("wb"):
            os.kill(os.getpid(), signal.SIGINT)
            done.wait()

    threading.Thread(target=interrupt_once_it_is_open, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        thetaset.read_graph(silent)
    done.set()
