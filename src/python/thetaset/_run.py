"""The options of a computation, and the thread that lets Ctrl-C stop it."""

import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from typing import Any, Literal, TypedDict, TypeVar

from . import _core
from ._errors import InputError
from ._results import Diagnostics, Progress

POLL_SECONDS = 0.02
Result = TypeVar("Result")


class RunOptions(TypedDict, total=False):
    threads: int
    seed: int
    time_limit: float | None
    memory_limit: int | None
    stop: threading.Event | None
    on_progress: Callable[[Progress], object] | None


class RelaxOptions(RunOptions, total=False):
    tolerance: float
    solver: Literal["auto", "low-rank", "dense", "interior-point"]
    max_rank: int | None


class ThetaOptions(RelaxOptions, total=False):
    reductions: bool
    certify: bool
    checkpoint: str | os.PathLike[str] | None


class RoundingOptions(RunOptions, total=False):
    regularization: float
    vfa_tolerance: float


class SolveOptions(ThetaOptions, RoundingOptions, total=False):
    method: Literal["auto", "patches", "vfa", "lookahead", "benson-ye"]
    gap: float | None
    look_ahead: bool
    locate_gap: bool


class _Run:
    """Python handles signals only between its own instructions, so C++ gets another thread."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._stop = _core.Stop()
        self._event = options.get("stop")
        self._on_progress = options.get("on_progress")
        self._failure: BaseException | None = None
        if not isinstance(self._event, threading.Event | None):
            raise InputError(f"stop is {self._event!r}, but must be a threading.Event")

    def hooks(self) -> dict[str, Any]:
        """The options that stand for the caller's `stop` and `on_progress`."""
        report = self._report if callable(self._on_progress) else self._on_progress
        return {"stop": self._stop, "on_progress": report}

    def finish(self, work: Callable[[], Result]) -> Result:
        future: Future[Result] = Future()
        thread = threading.Thread(target=self._work, args=(work, future), daemon=False)
        self._forward_stop()
        try:
            thread.start()
            while wait([future], POLL_SECONDS).not_done:
                self._forward_stop()
        finally:
            self._stop.request()
            if thread.is_alive():
                thread.join()
        if self._failure is not None:
            raise self._failure
        return future.result()

    @staticmethod
    def _work(work: Callable[[], Result], future: Future[Result]) -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    def _forward_stop(self) -> None:
        if self._event is not None and self._event.is_set():
            self._stop.request()

    # No exception may pass through the C++ threads, so it ends the run and is raised afterwards.
    def _report(self, fields: dict[str, Any]) -> None:
        if self._on_progress is None or self._failure is not None:
            return
        try:
            diagnostics = Diagnostics(**fields.pop("diagnostics"))
            self._on_progress(Progress(**fields, diagnostics=diagnostics))
        except BaseException as error:
            self._failure = error
            self._stop.request()
        self._forward_stop()


def run(
    work: Callable[[dict[str, Any]], Result], options: Mapping[str, Any], is_instant: bool = False
) -> Result:
    """Calls work(options) so that Ctrl-C, the `stop` event or a failing callback ends it.

    Work that `is_instant` is over before a thread would have started, so it runs on this one. It
    takes no others, since OpenMP's would stay with this thread, and hang a process forked from it.
    """
    threads = options.get("threads") or 0
    has_hooks = options.get("stop") is not None or options.get("on_progress") is not None
    if is_instant and not has_hooks and type(threads) is int and 0 <= threads < 2**31:
        return work({**options, "threads": 1})
    call = _Run(options)
    return call.finish(lambda: work({**options, **call.hooks()}))
