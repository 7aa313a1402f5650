"""The suites that time θ."""

import math
import shutil
from functools import partial

from . import plots
from .baseline import ThetaBaseline
from .instances import Instance, published
from .peers import THETA_PEERS
from .process import Json
from .report import Table, exact, lower_bound, upper_bound
from .runner import Runner
from .settings import Settings, first_cells

PEER_TOLERANCE = 1e-5
PEER_SECONDS = 300.0
# The peers prove nothing, and some stop on feasibility alone; a value this close counts as θ.
PEER_ERROR_ALLOWED = 1e-3
OUR_VARIANTS = {"thetaset": [], "SDP alone": ["--no-reductions", "--solver=low-rank"]}


def theta(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The proved interval and its time, beside the paper's."""
    table, baseline = Table(), ThetaBaseline(runner, settings.threads)
    arguments = ["theta", *settings.options()]
    for instance in instances:
        result = settings.run(runner, instance, *arguments)
        row = first_cells(instance, result) | {"paper θ": exact(published(instance, "theta"))}
        row["paper s"] = published(instance, "sdp_seconds")
        if result:
            row |= {"lower": lower_bound(result["lower"]), "upper": upper_bound(result["upper"])}
            row["width"] = (result["upper"] - result["lower"]) / (result["upper"] or 1)
            row |= {name: result[name] for name in ("status", "solver", "proof")}
            row |= {"s": result["seconds"], "CPU s": result["cpu_seconds"]}
            row["MiB"] = result["peak_mib"]
        table.rows.append(row | baseline.compare(instance, result, *arguments))
    table.note_count("Converged", lambda row: row.get("status") == "converged")
    table.note_total("s")
    table.note_ratio("paper s", "s")
    table.notes += baseline.notes()
    plots.time_against_size(table, ["paper s", "baseline s", "s"], settings.plot)
    return table


def theta_peers(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The time of θ beside other SDP solvers. A peer that is stopped counts as its limit."""
    table, profile = Table(), dict[str, list[float]]()
    options = settings.options(PEER_TOLERANCE, PEER_SECONDS)
    commands = {name: ["theta", *options, *flags] for name, flags in OUR_VARIANTS.items()}
    baselines = {n: ThetaBaseline(runner, settings.threads, f"baseline {n}") for n in commands}
    for instance in instances:
        ours = {name: settings.run(runner, instance, *words) for name, words in commands.items()}
        peers = _run_peers(runner, instance, settings, ours["thetaset"])
        row = first_cells(instance, *ours.values())
        for name, result in (ours | peers).items():
            solved = result.get("status") == "converged"
            profile.setdefault(name, []).append(result["seconds"] if solved else math.inf)
            if "error" in result:
                table.notes.append(f"{instance.name}: {result['error']}")
            elif result:
                row[f"{name} s"] = result["seconds"] if solved else f">{result['seconds']:.3g}"
                row[f"{name} MiB"] = result["peak_mib"]
        times = [result["seconds"] for result in peers.values() if "error" not in result]
        row["fastest peer s"] = min(times, default=None)
        for name, baseline in baselines.items():
            row |= baseline.compare(instance, ours[name], *commands[name])
        table.rows.append(row | {"recorded peer s": published(instance, "seconds")})
    for name in OUR_VARIANTS:
        finished = Table(
            [r for r in table.rows if isinstance(r.get(f"{name} s"), float)], table.notes
        )
        table.notes.append(f"{name} converged on {len(finished.rows)} of {len(table.rows)}.")
        finished.note_ratio("fastest peer s", f"{name} s")
        finished.note_ratio("recorded peer s", f"{name} s")
        table.notes += baselines[name].notes()
    plots.performance_profile(profile, settings.plot)
    return table


def _run_peers(
    runner: Runner, instance: Instance, settings: Settings, ours: Json
) -> dict[str, Json]:
    tolerance = settings.tolerance or PEER_TOLERANCE
    limit = settings.time_limit or PEER_SECONDS
    results = {}
    for name, peer in THETA_PEERS.items():
        if name not in settings.peers or not shutil.which(peer.executable):
            continue
        run = partial(peer.run, tolerance=tolerance, limit=limit, program=runner.program)
        result = runner.run(instance, peer.executable, [tolerance, limit], run)
        if "value" in result and ours:
            slack = PEER_ERROR_ALLOWED * ours["upper"]
            if ours["lower"] - slack <= result["value"] <= ours["upper"] + slack:
                result = result | {"status": "converged"}
                limit = min(limit, result["seconds"]) if settings.race else limit
            else:
                result = {"error": f"{name} ended at {result['value']}, which is not θ"}
        results[name] = result
    return results
