"""The suite that counts the graphs which each solver proves optimal."""

from . import plots
from .baseline import Baseline
from .exact_peers import cross_check, exceeds, installed
from .instances import Instance, published
from .process import Json
from .report import Table, exact, upper_bound
from .runner import Runner
from .settings import Settings, first_cells

EXACT_SECONDS = 10
EXACT_PEERS = ["struction", "lr-fast", "lr-strong", "wgyc", "highs", "domega", "pmc"]
OURS = "thetaset s"
FASTEST = "fastest peer s"


def exact_suite(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The graphs that solve and the exact solvers prove optimal, and how fast."""
    limit = settings.time_limit or EXACT_SECONDS
    arguments = ["solve", *settings.options(time_limit=limit)]
    table, baseline = Table(), Baseline(runner, settings.threads)
    for instance in instances:
        ours = settings.run(runner, instance, *arguments)
        before = baseline.run(instance, ours, *arguments)
        theirs = _run_peers(runner, instance, settings, limit)
        known = _known_optimum(instance, settings)
        table.notes += _check_optima(runner, instance, ours, theirs, known)
        row = first_cells(instance, ours) | {"known α": exact(known)} | _our_cells(ours, limit)
        if runner.baseline:
            row["baseline s"] = _proof_seconds(before, limit)
        # A peer that was run has a cell, which is None unless it proved the graph in time.
        times = {f"{name} s": _proof_seconds(record, limit) for name, record in theirs.items()}
        if times:
            row |= times | {FASTEST: min(filter(None, times.values()), default=None)}
        table.rows.append(row)
    solvers = _summarise(table, settings.race)
    table.notes += baseline.notes()
    proofs = {name: [row[f"{name} s"] for row in table.having(f"{name} s")] for name in solvers}
    plots.solved_against_time(proofs, len(instances), limit, settings.plot)
    return table


def _run_peers(
    runner: Runner, instance: Instance, settings: Settings, limit: float
) -> dict[str, Json]:
    records = {}
    for name, peer in installed(EXACT_PEERS, settings.peers).items():
        record = peer.run(runner, instance, limit)
        if "error" in record or "seconds" in record:
            records[name] = record
        if settings.race:
            limit = _proof_seconds(record, limit) or limit
    return records


def _known_optimum(instance: Instance, settings: Settings) -> float | None:
    listed = settings.known_value(instance, "alpha", must_be_exact=True)
    return published(instance, "alpha") or (None if instance.weights else listed)


def _check_optima(
    runner: Runner, instance: Instance, ours: Json, theirs: dict[str, Json], known: float | None
) -> list[str]:
    """Empties the records of the peers that failed or are refuted, and gives the notes."""
    claims = theirs | ({"the table": {"optimal": True, "upper_bound": known}} if known else {})
    notes = []
    for name, reason in cross_check(runner, instance, ours, claims).items():
        notes.append(f"{instance.name}: {reason}")
        del claims[name]
        if name in theirs:
            theirs[name] = {}
    optima = {name: claim["upper_bound"] for name, claim in claims.items() if claim["optimal"]}
    if optima and exceeds(max(optima.values()), min(optima.values())):
        values = ", ".join(f"{value} by {name}" for name, value in optima.items())
        runner.expect(False, instance, f"the claimed optima differ: {values}")
    return notes


def _proof_seconds(record: Json, limit: float) -> float | None:
    return record["seconds"] if record.get("optimal") and record["seconds"] <= limit else None


def _our_cells(ours: Json, limit: float) -> Json:
    if not ours:
        return {OURS: None}
    return {
        "set": exact(ours["weight"]),
        "bound": upper_bound(ours["upper_bound"]),
        "MiB": ours["peak_mib"],
        "verify s": ours.get("verify_seconds"),
        OURS: _proof_seconds(ours, limit),
    }


def _summarise(table: Table, is_race: bool) -> list[str]:
    """Gives the solvers that were run."""
    table.note_count("Proved by thetaset", lambda row: row[OURS] is not None)
    solvers = ["thetaset"]
    for name in ("baseline", *EXACT_PEERS):
        if tried := [row for row in table.rows if f"{name} s" in row]:
            solvers.append(name)
            table.notes.append(
                f"Proved by {name}: {len(table.having(f'{name} s'))} of {len(tried)}."
            )
    if is_race:
        table.notes.append("Each peer was stopped at the time of the fastest before it.")
    if contested := [row for row in table.rows if FASTEST in row]:
        alone = [row for row in contested if row[OURS] and not row[FASTEST]]
        table.note_rows("Proved by thetaset alone", alone)
        table.note_rows("Missed by thetaset", [r for r in contested if r[FASTEST] and not r[OURS]])
    if lost := [row for row in table.having("baseline s") if not row[OURS]]:
        table.note_rows("Proved by the baseline, but not by thetaset", lost)
    for column in (FASTEST, *(f"{name} s" for name in solvers[1:])):
        table.note_ratio(OURS, column)
    table.note_ratio("verify s", OURS)
    return solvers
