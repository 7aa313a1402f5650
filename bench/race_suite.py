"""The suite that measures the first seconds of solve, and leads with its worst graph."""

import math
import shutil
from functools import partial
from pathlib import Path

from . import plots
from .baseline import Baseline
from .defaults import REFERENCE
from .instances import Instance, from_table, published
from .peers import SET_PEERS
from .process import Json
from .report import Exact, Table, cell, exact, upper_bound
from .runner import Runner
from .settings import Settings, first_cells

RACE_SECONDS = (1.0, 3.0, 10.0)
RACE_THREADS = 2
RATIO_DECIMALS = 4
NO_ANSWER = "no answer"
CHILS = SET_PEERS["chils"]
RECORDED = {"recorded set": "thetaset", "recorded bound": "bound", "recorded CHILS": "chils"}


def public_instances(folder: Path) -> list[Instance]:
    return from_table(REFERENCE / "race.tsv", folder)


def race(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The set and the bound of solve after 1, 3 and 10 s, beside CHILS; the worst graph leads."""
    limits = [settings.time_limit] if settings.time_limit else list(RACE_SECONDS)
    baselines = {s: Baseline(runner, settings.threads, f"baseline at {s:g} s") for s in limits}
    table = Table()
    for instance in instances:
        heats = {s: _run_heat(runner, instance, settings, s, baselines[s]) for s in limits}
        table.rows.append(_row(instance, heats))
        errors = [heat["chils"]["error"] for heat in heats.values() if "error" in heat["chils"]]
        table.notes += [f"{instance.name}: {error}" for error in errors]
    table.rows.sort(key=partial(standing, limits=limits))
    table.notes[:0] = [note for limit in limits for note in worst_notes(table, limit)]
    table.notes += [note for baseline in baselines.values() for note in baseline.notes()]
    _plot(table, limits, settings.plot)
    return table


def standing(row: Json, limits: list[float]) -> tuple[int, float, float]:
    """Least for the worst row: the most missing answers, the lightest set, the widest gap."""
    missing = sum(row.get(_at("set", s)) == NO_ANSWER for s in limits)
    ratios = [row[_at("set / CHILS", s)] for s in limits]
    ratio = min((ratio for ratio in ratios if ratio is not None), default=math.inf)
    gap = max(row[_at("gap %", s)] or 0 for s in limits)
    return -missing, ratio, -gap


def worst_notes(table: Table, limit: float) -> list[str]:
    if missing := [r["graph"] for r in table.rows if r.get(_at("set", limit)) == NO_ANSWER]:
        return [f"Worst set and gap at {limit:g} s: {NO_ANSWER} ({', '.join(missing)})."]
    notes = []
    ratio, gap = _at("set / CHILS", limit), _at("gap %", limit)
    if rows := table.having(ratio):
        row = min(rows, key=lambda row: row[ratio])
        notes.append(f"Worst set at {limit:g} s: {cell(row[ratio])} of CHILS's ({row['graph']}).")
    if rows := table.having(gap):
        row = max(rows, key=lambda row: row[gap])
        notes.append(f"Worst gap at {limit:g} s: {cell(row[gap])}% ({row['graph']}).")
    return notes


def _at(column: str, limit: float) -> str:
    return f"{column} at {limit:g} s"


def _run_heat(
    runner: Runner, instance: Instance, settings: Settings, limit: float, baseline: Baseline
) -> dict[str, Json]:
    """Each solver's record under one limit. It is empty if there was no answer."""
    arguments = ["solve", *settings.options(time_limit=limit)]
    ours = settings.run(runner, instance, *arguments, may_be_unread=True)
    chils: Json = {}
    if "chils" in settings.peers and shutil.which(CHILS.executable):
        search = partial(CHILS.run, seconds=limit, program=runner.program)
        chils = runner.run(instance, CHILS.executable, [limit], search)
    holds = chils.get("weight", 0) <= ours.get("upper_bound", math.inf)
    runner.expect(holds, instance, "a peer's set beats the bound")
    return {"ours": ours, "chils": chils, "baseline": baseline.run(instance, ours, *arguments)}


def _row(instance: Instance, heats: dict[float, dict[str, Json]]) -> Json:
    records = [record for heat in heats.values() for record in heat.values()]
    row = first_cells(instance, *(record for record in records if "vertices" in record))
    for limit, heat in heats.items():
        cells = _heat_cells(heat["ours"], heat["chils"].get("weight"), heat["baseline"])
        row |= {_at(column, limit): value for column, value in cells.items()}
    row |= {name: exact(published(instance, column)) for name, column in RECORDED.items()}
    return row


def _heat_cells(ours: Json, chils: float | None, baseline: Json) -> Json:
    """Every row has every column, so that the columns of one limit stay together."""
    weight = ours.get("weight", 0)
    return {
        "set": exact(weight) if ours else NO_ANSWER,
        "bound": upper_bound(ours["upper_bound"]) if ours else None,
        "gap %": 100.0 * ours["gap"] if ours else None,
        "CHILS": exact(chils),
        "set / CHILS": Exact(round(weight / chils, RATIO_DECIMALS)) if ours and chils else None,
        "baseline set": exact(baseline.get("weight")),
        "baseline bound": upper_bound(baseline["upper_bound"]) if baseline else None,
    }


def _plot(table: Table, limits: list[float], path: Path) -> None:
    panels = {
        column: {f"{s:g} s": [row[_at(column, s)] for row in table.rows] for s in limits}
        for column in ("set / CHILS", "gap %")
    }
    plots.values_by_graph([row["graph"] for row in table.rows], panels, path)
