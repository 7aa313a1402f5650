"""Runs the built program, and makes and judges small graphs without its help."""

import contextlib
import itertools
import json
import os
import random
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

from helpers.project import BUILD, GRAPHS

PROGRAM = str(BUILD / "thetaset")
PETERSEN = GRAPHS / "petersen.dimacs"
# Only a run that hangs gets this far.
PATIENCE_SECONDS = 300

Json = dict[str, Any]

heavy = pytest.mark.skipif(
    os.environ.get("THETASET_TEST_FILTER") == "~[heavy]", reason="left out under the sanitizers"
)


def command(*arguments: object) -> list[str]:
    return [PROGRAM, *map(str, arguments)]


def run(*arguments: object, code: int = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    """Runs the program to its end, and checks its exit code."""
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("input", "")
    done = subprocess.run(
        command(*arguments),
        stderr=subprocess.PIPE,
        encoding="utf-8",
        timeout=PATIENCE_SECONDS,
        **options,
    )
    assert done.returncode == code, done.stderr
    return done


def json_lines(text: str) -> list[Json]:
    return [json.loads(line) for line in text.split("\n") if line]


def result(*arguments: object, **options: Any) -> Json:
    (only,) = json_lines(run(*arguments, "--json", **options).stdout)
    return only


def refusal(*arguments: object, code: int = 2, **options: Any) -> str:
    """The message of a run that must fail and print no result."""
    done = run(*arguments, code=code, **options)
    assert not done.stdout
    assert "thetaset: error: " in done.stderr
    return done.stderr


@contextlib.contextmanager
def started(line: list[str], **options: Any) -> Iterator[subprocess.Popen[str]]:
    """A process with pipes, which does not outlive the block."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        line,
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
        encoding="utf-8",
        start_new_session=True,
        **options,
    ) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def wait_until(holds: Callable[[], object], process: subprocess.Popen[str]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        assert process.poll() is None or holds(), process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.001)


def peak_mebibytes(*arguments: object) -> float:
    """GNU time measures it, since a child of Python starts with Python's own peak."""
    if not shutil.which("time"):
        pytest.skip("GNU time is not installed")
    measured = ["time", "--format=%M", "--output=peak", *command(*arguments)]
    subprocess.run(measured, check=True, capture_output=True, timeout=PATIENCE_SECONDS)
    return int(Path("peak").read_text()) / 1024


def geng(*arguments: str) -> str:
    program = shutil.which("nauty-geng") or shutil.which("geng")
    if not program:
        pytest.skip("nauty is not installed")
    return subprocess.check_output([program, "-q", *arguments], text=True)


@dataclass
class Graph:
    """The vertices are 1, ..., len(weights)."""

    weights: list[float]
    edges: list[tuple[int, int]]

    def dimacs(self) -> str:
        lines = [f"p edge {len(self.weights)} {len(self.edges)}"]
        lines += [f"n {v} {weight!r}" for v, weight in enumerate(self.weights, 1)]
        lines += [f"e {u} {v}" for u, v in self.edges]
        return "\n".join(lines) + "\n"

    def write(self, path: Path | str) -> Path:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(self.dimacs())
        return Path(path)

    def weight(self, vertices: list[int]) -> float:
        return sum(self.weights[v - 1] for v in vertices)

    def is_stable(self, vertices: list[int]) -> bool:
        chosen = set(vertices)
        return not any(u in chosen and v in chosen for u, v in self.edges)

    def heaviest_sets(self) -> list[list[int]]:
        """By brute force."""
        sets: list[list[int]] = [[]]
        for v in range(1, len(self.weights) + 1):
            sets += [[*known, v] for known in sets if self.is_stable([*known, v])]
        best = max(map(self.weight, sets))
        return sorted(known for known in sets if self.weight(known) == best)

    def check(self, solved: Json) -> None:
        """What must hold of a result of `solve` under any status."""
        assert self.is_stable(solved["set"])
        assert solved["size"] == len(set(solved["set"]))
        assert solved["weight"] == pytest.approx(self.weight(solved["set"]), rel=1e-12, abs=0)
        assert solved["weight"] <= solved["upper_bound"]


def cycle(n: int) -> Graph:
    return Graph([1] * n, [(v, v % n + 1) for v in range(1, n + 1)])


def complete(n: int) -> Graph:
    return Graph([1] * n, list(itertools.combinations(range(1, n + 1), 2)))


def random_graph(n: int, edge_count: int, seed: int, max_weight: int = 1) -> Graph:
    draw = random.Random(seed)
    edges: set[tuple[int, int]] = set()
    while len(edges) < edge_count:
        u, v = sorted(draw.sample(range(1, n + 1), 2))
        edges.add((u, v))
    return Graph([draw.randint(1, max_weight) for _ in range(n)], sorted(edges))


def hard_graph() -> Graph:
    """No run proves a set of it optimal, so `solve` takes its whole time limit."""
    return random_graph(1500, 7500, seed=1)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
