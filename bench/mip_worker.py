"""Gives one integer program to HiGHS or SCIP, in a process that can be killed at a limit.

    mip_worker.py highspy|pyscipopt MODEL.lp SECONDS

Each change of the set or the bound is printed at once as a line of JSON, so that a solver which
ignores its limit still leaves its progress. The clock starts after the model has been read.
"""

import importlib
import json
import sys
import time
from typing import Any

INFINITE = 1e20  # SCIP's infinity.


class Progress:
    def __init__(self) -> None:
        self._start = time.perf_counter()
        self._last: tuple[float, float] | None = None
        self._is_finished = False

    def update(self, weight: float, bound: float) -> None:
        # While SCIP frees a problem that it left open, it reports its set's weight as the bound.
        if not self._is_finished and (weight, bound) != self._last:
            self._last = weight, bound
            self._print(weight, bound)

    def finish(self, weight: float, bound: float, optimal: bool, values: dict[str, float]) -> None:
        self._is_finished = True
        chosen = [int(name.removeprefix("x")) for name, value in values.items() if value > 0.5]
        self._print(weight, bound, optimal=optimal, set=chosen)

    def _print(self, weight: float, bound: float, **more: object) -> None:
        line = {
            "seconds": time.perf_counter() - self._start,
            "weight": weight if abs(weight) < INFINITE else 0,
            "bound": bound if abs(bound) < INFINITE else None,
        }
        print(json.dumps(line | more), flush=True)


def run_highs(highspy: Any, model: str, seconds: float) -> None:
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": seconds, "mip_rel_gap": 0.0}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.readModel(model)
    progress = Progress()
    highs.cbMipInterrupt.subscribe(
        lambda event: progress.update(
            event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
        )
    )
    highs.run()
    info, solution = highs.getInfo(), highs.getSolution()
    values = zip(highs.getLp().col_names_, solution.col_value, strict=True)
    progress.finish(
        info.objective_function_value,
        info.mip_dual_bound,
        highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        dict(values) if solution.value_valid else {},
    )


def run_scip(pyscipopt: Any, model: str, seconds: float) -> None:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(model)
    scip.setParam("limits/time", seconds)
    progress = Progress()
    scip.attachEventHandlerCallback(
        lambda *_: progress.update(scip.getPrimalbound(), scip.getDualbound()),
        [pyscipopt.SCIP_EVENTTYPE.GAPUPDATED],
    )
    scip.optimize()
    best = scip.getBestSol() if scip.getNSols() else None
    values = {} if best is None else {x.name: scip.getSolVal(best, x) for x in scip.getVars()}
    optimal = scip.getStatus() == "optimal"
    progress.finish(scip.getPrimalbound(), scip.getDualbound(), optimal, values)


if __name__ == "__main__":
    package, path, limit = sys.argv[1:]
    solve = {"highspy": run_highs, "pyscipopt": run_scip}[package]
    solve(importlib.import_module(package), path, float(limit))
