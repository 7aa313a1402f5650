"""The three plots."""

import itertools
import math
from pathlib import Path

from matplotlib.figure import Figure

from .process import Json
from .report import Table

PANELS_ACROSS = 3
MOST_PANELS = 6


def time_against_size(table: Table, columns: list[str], path: Path) -> None:
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for column in columns:
        if rows := table.having("edges", column):
            sizes = [row["vertices"] + row["edges"] for row in rows]
            axes.loglog(sizes, [row[column] for row in rows], "o", alpha=0.7, label=column)
            axes.legend()
    axes.set(xlabel="vertices + edges", ylabel="seconds")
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
