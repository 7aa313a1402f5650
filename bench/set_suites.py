"""The suites that compare stable sets."""

import json
import re
import shutil
import sys
from dataclasses import replace
from functools import partial

from . import plots
from .baseline import Baseline
from .exact import solve_exactly
from .instances import SEEDED_WEIGHTS, Graph, Instance, generated, published
from .peers import SET_PEERS
from .process import Json, output_of
from .report import Table, exact, upper_bound
from .runner import Runner
from .settings import Settings, first_cells

SET_SECONDS = 5
NO_LOOK_AHEAD = "no look-ahead"


def paper(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """Each method beside the paper's tables."""
    table = Table()
    commands = {m: ["solve", f"--method={m}", *settings.options()] for m in settings.methods}
    baselines = {m: Baseline(runner, settings.threads, f"baseline {m}") for m in settings.methods}
    for instance in instances:
        results = {m: settings.run(runner, instance, *words) for m, words in commands.items()}
        row = first_cells(instance, *results.values()) | _paper_cells(instance, settings)
        for method, result in results.items():
            row[f"{method} mean"] = result.get("trials", {}).get("mean")
            row[method] = exact(result.get("weight"))
            row[f"{method} s"] = result.get("seconds")
        finished = [result for result in results.values() if result]
        row["bound"] = min((upper_bound(r["upper_bound"]) for r in finished), default=None)
        row["optimal"] = "yes" if any(result["optimal"] for result in finished) else None
        row["MiB"] = max((result["peak_mib"] for result in finished), default=None)
        row["cut short"] = (
            ", ".join(m for m, r in results.items() if r.get("status") == "time_limit") or None
        )
        for method, baseline in baselines.items():
            row |= baseline.cells(baseline.run(instance, results[method], *commands[method]))
        table.rows.append(row)
    for method in settings.methods:
        table.note_wins(method, "paper B-Y" if method == "benson-ye" else "paper vfa")
        table.note_ratio("paper s", f"{method} s")
        table.note_total(f"{method} s")
        table.notes += baselines[method].notes()
    for ours, theirs in (("auto", "known α"), ("auto", "vfa"), ("vfa", "benson-ye")):
        table.note_wins(ours, theirs)
    table.note_count("Proved optimal", lambda row: row.get("optimal") == "yes")
    columns = ["paper s", *(f"{method} s" for method in settings.methods)]
    plots.time_against_size(table, columns, settings.plot)
    return table


def weighted(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """Each method with seeded weights from 1 to 10, as in the paper's weighted table."""
    reweighted = [replace(instance, weights=SEEDED_WEIGHTS, reference={}) for instance in instances]
    return paper(runner, reweighted, settings)


def sets(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """solve beside the heuristics, in equal time."""
    seconds = settings.time_limit or SET_SECONDS
    peers = {
        n: p for n, p in SET_PEERS.items() if n in settings.peers and shutil.which(p.executable)
    }
    arguments = ["solve", "--verbose", *settings.options(time_limit=seconds)]
    table, runs, baseline = Table(), [], Baseline(runner, settings.threads)
    for instance in instances:
        ours = settings.run(runner, instance, *arguments)
        theirs = {"recorded best": published(instance, "best")}
        for name, peer in peers.items():
            search = partial(peer.run, seconds=seconds, program=runner.program)
            found = runner.run(instance, peer.executable, [seconds], search)
            theirs[name] = found.get("weight")
            if "error" in found:
                table.notes.append(f"{instance.name}: {found['error']}")
        row = first_cells(instance, ours) | {name: exact(w) for name, w in theirs.items()}
        if ours:
            heaviest = max(filter(None, theirs.values()), default=0)
            runner.expect(heaviest <= ours["upper_bound"], instance, "a peer's set beats the bound")
            row |= {"thetaset": exact(ours["weight"]), "bound": upper_bound(ours["upper_bound"])}
            row |= {"gap %": 100.0 * ours["gap"], "s": ours["seconds"], "MiB": ours["peak_mib"]}
            runs.append(ours)
        table.rows.append(row | baseline.cells(baseline.run(instance, ours, *arguments)))
    for name in ("recorded best", *peers):
        table.note_wins("thetaset", name)
    table.note_count("Proved optimal", lambda row: row.get("gap %") == 0)
    table.notes += baseline.notes()
    plots.set_and_bound(runs, settings.plot)
    return table


def perfect_instances(count: int) -> list[Instance]:
    """The paper's mix of families on 20 to 200 vertices, with unit weights and weights to 10."""
    kinds = ("chordal", "chordal-connecting", "chordal-pruned")
    families = [*kinds, *(f"co-{kind}" for kind in kinds), *["generalised-split"] * 2]
    graphs = [
        f"{families[seed % 8]} {20 * (1 + seed // 8 % 10)} --seed={seed}" for seed in range(count)
    ]
    return [generated(graph + weights) for graph in graphs for weights in ("", " --max-weight=10")]


def perfect(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """How often each of the paper's roundings is optimal, unaided, on perfect graphs."""
    table, families = Table(), dict[str, Json]()
    for instance in instances:
        optimum = runner.required(instance, runner.run(instance, sys.executable, [], solve_exactly))
        family = re.sub(r" \d+| --seed=\d+", "", instance.name)
        row = families.setdefault(family, {"family": family, "graphs": 0})
        row["graphs"] += 1
        for method, result in _round_unaided(runner, instance, settings).items():
            weight, best = result.get("weight", 0), optimum.get("weight", 0)
            holds = weight <= best <= result.get("upper_bound", best)
            runner.expect(holds, instance, f"{method} contradicts the optimum {best}")
            runner.expect(
                method != "lookahead" or weight == best, instance, "lookahead is not optimal"
            )
            row[method] = row.get(method, 0) + (weight == best)
            if weight < best:
                table.notes.append(f"{method} finds {weight:g} of {best:g} on {instance.name}.")
    table.rows = list(families.values())
    totals = {c: sum(row[c] for row in table.rows) for c in table.rows[0] if c != "family"}
    table.rows.append({"family": "all"} | totals)
    return table


def _round_unaided(runner: Runner, instance: Instance, settings: Settings) -> dict[str, Json]:
    options = ["solve", "--no-reductions", *settings.options()]
    results = {
        m: settings.run(runner, instance, *options, f"--method={m}") for m in ("lookahead", "vfa")
    }
    program = runner.program.parent / "bench" / "no_look_ahead"

    def without_look_ahead(graph: Graph) -> Json:
        return {"weight": graph.checked_weight(json.loads(output_of([program, graph.path])))}

    if program.exists():
        result = runner.run(instance, program, [], without_look_ahead)
        results[NO_LOOK_AHEAD] = runner.required(instance, result)
    return results


def _paper_cells(instance: Instance, settings: Settings) -> Json:
    times = [published(instance, f"{stage}_seconds") for stage in ("sdp", "rounding")]
    known = None if instance.weights else settings.known_value(instance, "alpha")
    return {
        "known α": exact(published(instance, "alpha") or known),
        "paper vfa": exact(published(instance, "vfa_set")),
        "paper B-Y": exact(published(instance, "benson_ye_best")),
        "paper s": sum(filter(None, times)) or None,
    }
