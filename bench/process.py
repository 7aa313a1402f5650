"""Runs other programs, and measures them."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Command = Sequence[object]

TIMEOUT_STATUSES = (124, 137)  # Of timeout(1), after SIGTERM and after SIGKILL.
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class RunError(Exception):
    """A program failed, or its answer did not pass a check."""


@dataclass(frozen=True)
class Outcome:
    output: str
    messages: str
    stopped: bool  # By the limit.
    cost: Json


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def output_of(command: Command, accepted: Sequence[int] = (0,), **options: Any) -> str:
    return _run(command, accepted, **options).stdout


def measure(
    command: Command,
    folder: Path,
    threads: int,
    limit: float | None = None,
    source: Path | None = None,
) -> Outcome:
    """Times a whole process, the reading of its input included. `source` is its standard input."""
    environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(threads))
    guard = ["timeout", "--foreground", "--kill-after=5", limit] if limit else []
    # A child of Python inherits Python's peak memory, so the small GNU time stands between.
    with tempfile.NamedTemporaryFile("r") as usage, (source or Path(os.devnull)).open() as stdin:
        timed = ["time", "--format=%M", f"--output={usage.name}", *guard, *command]
        accepted = (0, *TIMEOUT_STATUSES) if limit else (0,)
        cpu_start, start = _children_cpu_seconds(), time.perf_counter()
        done = _run(timed, accepted, cwd=folder, env=environment, stdin=stdin)
        cost = {
            "seconds": time.perf_counter() - start,
            "cpu_seconds": _children_cpu_seconds() - cpu_start,
            "peak_mib": int(usage.read().split()[-1]) / 1024,
        }
    return Outcome(done.stdout, done.stderr, done.returncode != 0, cost)


def _run(
    command: Command, accepted: Sequence[int], **options: Any
) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, errors="replace", **options)
    if done.returncode not in accepted:
        last_words = " ".join((done.stderr or done.stdout).split())[-300:]
        raise RunError(f"exit status {done.returncode}: {last_words}")
    return done


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
