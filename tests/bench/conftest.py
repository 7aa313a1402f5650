"""Runs the benchmark in the tests' own process."""

import sys

import pytest

from bench.__main__ import main
from helpers.program import PROGRAM


@pytest.fixture
def bench(tmp_path, monkeypatch, capsys):
    """Gives the report of a run, which finds the scripts in tmp_path on its PATH."""

    def run(*arguments, status=0):
        words = ["bench", *arguments, "--program", PROGRAM, "--out", tmp_path]
        monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
        monkeypatch.setattr(sys, "argv", [str(word) for word in words])
        assert main() == status
        return capsys.readouterr().out

    return run
