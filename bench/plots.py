"""The plots of the suites."""

import itertools
import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .process import Json
from .report import Table

PANELS_ACROSS = 3
MOST_PANELS = 6
LEAST_LOG_GAP = 0.01  # In percent. The axis is linear below it, so that it can show a gap of 0.

Trace = list[list[float]]  # Rows of the seconds, the set's weight and the bound.
SpeedUps = tuple[dict[int, float], dict[int, float]]  # Measured and predicted, by the threads.


def time_against_size(table: Table, columns: list[str], path: Path) -> None:
    figure = Figure(layout="constrained")
    _draw_times(figure.subplots(), table, columns)
    figure.savefig(path)


def _draw_times(axes: Axes, table: Table, columns: list[str]) -> None:
    for column in columns:
        if rows := table.having("edges", column):
            sizes = [row["vertices"] + row["edges"] for row in rows]
            axes.loglog(sizes, [row[column] for row in rows], "o", alpha=0.7, label=column)
            axes.legend()
    axes.set(xlabel="vertices + edges", ylabel="seconds")


def sizes_and_threads(
    tasks: dict[str, tuple[Table, list[SpeedUps]]], columns: list[str], path: Path
) -> None:
    """For each task, its time against the size, and each row's speed-up against the threads."""
    figure = Figure(figsize=(12, 4.5 * len(tasks)), layout="constrained")
    panels = figure.subplots(len(tasks), 2, squeeze=False)
    for (times, speeds), (task, (table, curves)) in zip(panels, tasks.items(), strict=True):
        _draw_times(times, table, columns)
        times.set_title(task)
        _draw_speed_ups(speeds, [row["graph"] for row in table.rows], curves)
    figure.savefig(path)


def _draw_speed_ups(axes: Axes, graphs: list[str], curves: list[SpeedUps]) -> None:
    for colour, (graph, (measured, predicted)) in enumerate(zip(graphs, curves, strict=True)):
        axes.plot(list(measured), list(measured.values()), f"C{colour % 10}o-", label=graph)
        axes.plot(list(predicted), list(predicted.values()), f"C{colour % 10}x--")
        axes.legend(fontsize="small")
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlabel="threads", ylabel="speed-up", title="measured (solid), predicted (dashed)")


def values_by_graph(
    graphs: list[str], panels: dict[str, dict[str, list[float | None]]], path: Path
) -> None:
    """A line of marks for each graph, from the top down. A panel without values is left out."""
    shown = {
        label: series
        for label, series in panels.items()
        if any(value is not None for values in series.values() for value in values)
    } or panels
    figure = Figure(figsize=(4 + 4 * len(shown), 1.5 + 0.3 * len(graphs)), layout="constrained")
    (row,) = figure.subplots(1, len(shown), sharey=True, squeeze=False)
    for axes, (label, series) in zip(row, shown.items(), strict=True):
        for (name, values), mark in zip(series.items(), itertools.cycle("x+o")):
            numbers = [math.nan if value is None else value for value in values]
            axes.plot(numbers, range(len(graphs)), mark, fillstyle="none", label=name)
        axes.set(xlabel=label, ylim=(len(graphs) - 0.5, -0.5))
        axes.set_yticks(range(len(graphs)), graphs)
        axes.grid(alpha=0.3)
    row[-1].legend()
    figure.savefig(path)


def performance_profile(seconds: dict[str, list[float]], path: Path) -> None:
    """Dolan and Moré's profile. An infinite time is a graph that the solver did not finish."""
    fastest = [min(times) for times in zip(*seconds.values(), strict=True)]
    ratios = {
        solver: sorted(t / best for t, best in zip(times, fastest, strict=True) if t < math.inf)
        for solver, times in seconds.items()
    }
    end = 2 * max(itertools.chain([1.0], *ratios.values()))
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for solver, steps in ratios.items():
        shares = [count / len(fastest) for count in range(len(steps) + 1)]
        axes.step([1, *steps, end], [*shares, shares[-1]], where="post", label=solver)
    axes.set(xscale="log", xlabel="time / the fastest solver's time", ylabel="share of graphs")
    axes.legend()
    figure.savefig(path)


def set_and_bound(runs: list[Json], path: Path) -> None:
    """The set and the bound as they improve, for the runs with the widest gaps."""
    runs = sorted(runs, key=lambda run: -run["gap"])[:MOST_PANELS]
    down = max(1, math.ceil(len(runs) / PANELS_ACROSS))
    figure = Figure(figsize=(4 * PANELS_ACROSS, 3 * down), layout="constrained")
    for position, run in enumerate(runs, 1):
        axes = figure.add_subplot(down, PANELS_ACROSS, position)
        seconds, weights, bounds = zip(*run["trace"], strict=True)
        axes.step(seconds, bounds, ".-", where="post", label="proved bound")
        axes.step(seconds, weights, ".-", where="post", label="set")
        axes.set(xlabel="seconds", title=run["name"])
        axes.legend()
    figure.savefig(path)


def gap_against_time(panels: dict[str, dict[str, Trace]], path: Path) -> None:
    """A panel for each graph, with each solver's gap between its own set and its own bound."""
    across = min(PANELS_ACROSS, len(panels))
    down = math.ceil(len(panels) / across)
    figure = Figure(figsize=(4 * across, 3 * down), layout="constrained")
    for position, (graph, traces) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(down, across, position)
        for colour, (solver, trace) in enumerate(traces.items()):
            if points := [
                (s, 100 * max(1 - weight / top, 0)) for s, weight, top in trace if top > 0
            ]:
                seconds, gaps = zip(*points, strict=True)
                style: Json = {"color": f"C{colour}", "markevery": [-1], "clip_on": False}
                axes.step(seconds, gaps, "o-", where="post", label=solver, **style)
                axes.legend(fontsize="small")
        axes.set_yscale("symlog", linthresh=LEAST_LOG_GAP, linscale=0.5)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set(xlabel="seconds", ylabel="proved gap, %", xlim=(0, None), ylim=(0, 100))
        axes.set_title(graph, fontsize="medium")
        axes.grid(alpha=0.3)
    figure.savefig(path)


def solved_against_time(
    proofs: dict[str, list[float]], graphs: int, limit: float, path: Path
) -> None:
    """How many graphs each solver proves within a time, given the seconds of its proofs."""
    start = min(itertools.chain([limit], *proofs.values())) / 2
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for solver, seconds in proofs.items():
        counts = [*range(len(seconds) + 1), len(seconds)]
        label = f"{solver} ({len(seconds)})"
        axes.step([start, *sorted(seconds), limit], counts, where="post", label=label)
    axes.set(xscale="log", xlabel="seconds", ylabel=f"graphs proved optimal, of {graphs}")
    axes.set(xlim=(start, limit), ylim=(0, 1.03 * graphs))
    axes.locator_params(axis="y", integer=True)
    axes.legend()
    figure.savefig(path)
