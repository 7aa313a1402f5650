"""The suite that follows solve and theta across sizes and counts of threads."""

import itertools
from dataclasses import replace

from . import defaults, plots
from .instances import Instance, generated
from .process import Json, usable_cores
from .report import Table
from .runner import Runner
from .settings import Settings, first_cells

THETA_TOLERANCE = 1e-2
SOLVE_SECONDS = 600.0  # Only a guard: the default graphs are meant to be proved well within it.
FINISHED = {"solve": "optimal", "theta": "converged"}
TASKS = list(FINISHED)
PREDICTED_THREADS = [2, 64]


def generated_instances(tasks: list[str]) -> list[Instance]:
    """Each task has graphs of its own, which the other task skips."""
    return [
        replace(generated(description), reference={"task": task})
        for task in tasks
        for description in defaults.GENERATED[f"scaling {task}"]
    ]


def thread_counts(asked: list[int]) -> list[int]:
    """One thread is the yardstick of every speed-up. Alone, it is compared with two."""
    counts = sorted({1, *asked})
    return counts if len(counts) > 1 else [1, 2]


def scaling(runner: Runner, instances: list[Instance], settings: Settings) -> Table:
    """The time of solve and theta as graphs grow, and the measured and predicted speed-ups."""
    asked = thread_counts(settings.thread_counts)
    timed = [count for count in asked if count <= usable_cores()]
    table, panels = Table(), {}
    for task in dict.fromkeys(settings.tasks):
        own = [i for i in instances if i.reference.get("task", task) == task]
        part = Table([_measure(runner, instance, settings, task, timed) for instance in own])
        _summarise(part, timed, settings.predict)
        table.rows += part.rows
        table.notes += [f"`{task}`: {note}" for note in part.notes]
        panels[task] = part, [_speed_ups(row, timed, settings.predict) for row in part.rows]
    if untimed := [str(count) for count in asked if count not in timed]:
        table.notes.append(f"Not timed, for want of cores: {', '.join(untimed)} threads.")
    plots.sizes_and_threads(panels, [*map(_time_column, timed), "shuffled s"], settings.plot)
    return table


def _time_column(threads: int) -> str:
    return "s" if threads == 1 else f"{threads} threads s"


def _command(task: str, settings: Settings, has_limit: bool = True) -> list[str]:
    if not has_limit:
        settings = replace(settings, time_limit=None)
    if task == "theta":
        return [task, *settings.options(THETA_TOLERANCE)]
    return [task, *settings.options(time_limit=SOLVE_SECONDS if has_limit else None)]


def _measure(
    runner: Runner, instance: Instance, settings: Settings, task: str, timed: list[int]
) -> Json:
    command = _command(task, settings)
    runs = {count: settings.run(runner, instance, *command, threads=count) for count in timed}
    finished = {n: run for n, run in runs.items() if run.get("status") == FINISHED[task]}
    # Without a limit, a graph that no timed run could finish might never end.
    metering = [*_command(task, settings, has_limit=False), "--measure-work"]
    counts = settings.predict if finished else []
    metered = {n: settings.run(runner, instance, *metering, threads=n) for n in counts}
    shuffled = []
    if task == "theta" and instance.source[0] == "generate":
        twin = replace(instance, source=(*instance.source, "--shuffle"))
        shuffled.append(settings.run(runner, twin, *command, threads=1))
    row = first_cells(instance, *runs.values()) | {"task": task, "MiB": runs[1].get("peak_mib")}
    row["status"] = _status(task, [*runs.values(), *metered.values(), *shuffled])
    row |= {_time_column(count): run.get("seconds") for count, run in runs.items()}
    row["shuffled s"] = shuffled[0].get("seconds") if shuffled else None
    for count in timed[1:]:
        is_fair = 1 in finished and count in finished
        row[f"speed-up on {count}"] = row["s"] / runs[count]["seconds"] if is_fair else None
    for count, run in metered.items():
        row |= _work_cells(count, run)
    return row


def _status(task: str, runs: list[Json]) -> str:
    statuses = sorted({run.get("status", "error") for run in runs})
    listed = ", ".join(statuses)
    return f"not proved ({listed})" if task == "solve" and statuses != ["optimal"] else listed


def _work_cells(threads: int, run: Json) -> Json:
    work, chain = run.get("work_seconds"), run.get("chain_seconds")
    return {
        f"work s for {threads}": work,
        f"chain s for {threads}": chain,
        f"predicted on {threads}": work / chain if work and chain else None,
    }


def _speed_ups(row: Json, timed: list[int], predicted: list[int]) -> plots.SpeedUps:
    def curve(column: str, counts: list[int]) -> dict[int, float]:
        return {1: 1.0} | {n: row[f"{column} {n}"] for n in counts if row.get(f"{column} {n}")}

    return curve("speed-up on", timed), curve("predicted on", sorted(predicted))


def _family(row: Json) -> list[str]:
    """The words of a generated graph, without its size. All files count as one family."""
    words: list[str] = row["graph"].split()
    return [words[0], *words[2:]] if len(words) > 1 else []


def _summarise(table: Table, timed: list[int], predicted: list[int]) -> None:
    table.note_count("Finished", lambda row: row["status"] in FINISHED.values())
    for small, large in itertools.pairwise(table.having("s")):
        if _family(small) == _family(large) and small["vertices"]:
            columns = ("vertices", "s", "MiB")
            growth = ", ".join(f"{c} × {large[c] / small[c]:.3g}" for c in columns)
            table.notes.append(f"From {small['graph']} to {large['graph']}: {growth}.")
    table.note_ratio("shuffled s", "s")
    for count in timed[1:]:
        Table(table.having(f"speed-up on {count}"), table.notes).note_ratio(
            "s", _time_column(count)
        )
    for count in predicted:
        table.note_ratio(f"work s for {count}", f"chain s for {count}")
