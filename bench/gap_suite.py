"""The suite that measures the proved gap under a time limit."""

from dataclasses import replace
from pathlib import Path

from . import plots
from .baseline import Baseline
from .exact_peers import cross_check, installed
from .instances import CYCLIC_WEIGHTS, Instance, from_folder, generated, published, reweighted
from .process import Json
from .report import Table, exact, upper_bound
from .runner import Runner
from .settings import Settings, first_cells

GAP_SECONDS = 10
GAP_THREADS = 2
GAP_PEERS = ["highs", "scip"]
LARGE_GRID = "triangulated-grid 1000"
LONGER_SECONDS = (60, 300)  # For the large grid.
GENERATED = [
    "triangulated-grid 100",
    "geometric 30000 18",
    "geometric 20000 25 --max-weight=200",
    "kings 100",
    "mesh-3d 22",
    LARGE_GRID,
]
# Meshes of the tenth DIMACS challenge, by the stems of their files.
PUBLIC = ["delaunay_n14", "fe_4elt2", "cs4"]
PUBLIC_WEIGHTED = ["uk", "cs4", "fe_4elt2", "t60k"]


def generated_instances(with_longer_runs: bool) -> list[Instance]:
    limits = LONGER_SECONDS if with_longer_runs else ()
    longer = [replace(generated(LARGE_GRID), reference={"time_limit": str(s)}) for s in limits]
    return [*map(generated, GENERATED), *longer]


def public_instances(folder: Path) -> list[Instance]:
    found = {Path(i.name).name.partition(".")[0]: i for i in from_folder(folder)}
    weighted = [reweighted(found[s], CYCLIC_WEIGHTS) for s in PUBLIC_WEIGHTED if s in found]
    return [*(found[stem] for stem in PUBLIC if stem in found), *weighted]


def gap(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The proved gap of solve under a time limit, beside HiGHS's and SCIP's bounds."""
    peers = installed(GAP_PEERS, settings.peers)
    table, baseline, panels = Table(), Baseline(runner, settings.threads), {}
    for instance in instances:
        own_limit = published(instance, "time_limit")
        limit = settings.time_limit or own_limit or GAP_SECONDS
        if own_limit:
            instance = replace(instance, name=f"{instance.name}, {limit:g} s")
        arguments = ["solve", "--verbose", *settings.options(time_limit=limit)]
        ours = settings.run(runner, instance, *arguments)
        before = baseline.run(instance, ours, *arguments)
        theirs = {name: peer.run(runner, instance, limit) for name, peer in peers.items()}
        for name, reason in cross_check(runner, instance, ours, theirs).items():
            table.notes.append(f"{instance.name}: {reason}")
            theirs[name] = {}
        row = first_cells(instance, ours) | {"limit s": limit} | _our_cells(ours, limit)
        row |= baseline.cells(before) | {"baseline gap %": _percent(before.get("gap"))}
        for name, record in theirs.items():
            bound = record.get("upper_bound")
            row[f"{name} set"] = exact(record.get("weight"))
            row[f"{name} bound"] = None if bound is None else upper_bound(bound)
        table.rows.append(row)
        runs = {"thetaset": ours, "baseline": before} | theirs
        panels[instance.name] = {name: run.get("trace", []) for name, run in runs.items()}
    _summarise(table, list(peers))
    table.notes += baseline.notes()
    plots.gap_against_time(panels, settings.plot)
    return table


def _our_cells(ours: Json, limit: float) -> Json:
    if not ours:
        return {}
    size = ours.get("certificate_bytes")
    return {
        "set": exact(ours["weight"]),
        "bound": upper_bound(ours["upper_bound"]),
        "gap %": _percent(ours["gap"]),
        "s": ours["seconds"],
        "overrun %": _percent(max(ours["seconds"] / limit - 1, 0)),
        "MiB": ours["peak_mib"],
        "bytes a vertex": size and size / max(ours["vertices"], 1),
        "verify s": ours.get("verify_seconds"),
    }


def _percent(share: float | None) -> float | None:
    return None if share is None else 100.0 * share


def _summarise(table: Table, peers: list[str]) -> None:
    table.note_count("Proved optimal", lambda row: row.get("gap %") == 0)
    for column in ("overrun %", "MiB", "bytes a vertex"):
        table.note_most(column)
    table.note_ratio("verify s", "s")
    for name in peers:
        table.note_wins("bound", f"{name} bound", lower_wins=True)
        table.note_wins("set", f"{name} set")
