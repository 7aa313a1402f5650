"""The pictures of results. This alone needs matplotlib, so it is imported only to draw one."""

import bisect
import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._display import GAP_COLOR, SET_COLOR, shortened
from ._errors import InputError
from ._records import Label, Milestone, Vertices
from ._tables import as_reals, is_pandas, is_unnamed

try:
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.figure import Figure
except ImportError as error:
    raise ImportError("plot() needs matplotlib; run `pip install matplotlib`") from error

OTHER_COLOR = "#b4b4b4"
EDGE_COLOR = "#dcdcdc"
GAP_COLORS = LinearSegmentedColormap.from_list("gap", ["#fff3e2", "#fdb863", GAP_COLOR, "#7f1d00"])
PANEL_INCHES = 4.4
MAP_AREA = 55_000  # Of a map, in the square points in which matplotlib sizes its dots.
# The first bounds are far out, and would flatten the rest, so the axis may cut off this much time.
EARLY_SHARE = 0.2
MOST_LABELS = 40


class Picture(Figure):
    """A figure that a notebook shows once, whether or not pyplot has set up its display."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def plot_solve(
    history: Sequence[Milestone],
    seconds: float,
    title: str,
    vertices: Vertices,
    positions: Any,
    axes: Sequence[Axes] | None,
) -> Figure:
    points = vertices.positions if positions is None else _as_points(positions, vertices.labels)
    has_gap_map = points is not None and vertices.gap_shares.size > 0
    figure, panels = _panels(axes, 1 + (points is not None) + has_gap_map)

    _draw_history(panels[0], history, seconds, "weight of the set")
    panels[0].set_title(title, fontsize=10)
    if points is not None:
        points = _in_the_plane(points)
        _draw_set(panels[1], points, vertices)
        if has_gap_map:
            _draw_gap(panels[2], points, vertices.gap_shares)
    return figure


def plot_theta(
    history: Sequence[Milestone], seconds: float, title: str, axes: Sequence[Axes] | None
) -> Figure:
    figure, (panel, *_) = _panels(axes, 1)
    _draw_history(panel, history, seconds, "lower bound")
    panel.set_title(title, fontsize=10)
    return figure


def _panels(axes: Sequence[Axes] | None, count: int) -> tuple[Figure, Sequence[Axes]]:
    if axes is None:
        figure = Picture(figsize=(PANEL_INCHES * count + 0.8, PANEL_INCHES), layout="constrained")
        return figure, list(figure.subplots(1, count, squeeze=False)[0])
    panels = list(np.ravel(np.asarray(axes, dtype=object)))
    if len(panels) < count:
        raise InputError(f"this picture has {count} panels, but {len(panels)} axes were given")
    return panels[0].figure, panels


def _as_points(positions: Any, labels: Sequence[Label]) -> NDArray[np.float64]:
    if is_pandas(positions, "DataFrame") and not is_unnamed(positions.index):
        positions = dict(zip(positions.index, positions.to_numpy(), strict=True))
    if isinstance(positions, Mapping):
        for label in labels:
            if label not in positions:
                raise InputError(f"vertex {label!r} has no position")
        positions = [positions[label] for label in labels] or np.empty((0, 2))
    points = as_reals("positions", positions)
    if points.shape != (len(labels), 2):
        raise InputError(f"positions has the shape {points.shape}, not {(len(labels), 2)}")
    return points


def _in_the_plane(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Points on a line lie along the first axis; of more than two coordinates, the first two."""
    return np.column_stack([points, np.zeros(len(points))])[:, :2]


def _draw_history(panel: Axes, history: Sequence[Milestone], end: float, lower_name: str) -> None:
    steps = [*history, history[-1]]
    seconds = [*(step.seconds for step in history), max(end, history[-1].seconds)]
    lower, upper = [step.lower for step in steps], [step.upper for step in steps]
    panel.fill_between(seconds, lower, upper, step="post", color=GAP_COLOR, alpha=0.1, linewidth=0)
    for values, color, name in ((upper, GAP_COLOR, "upper bound"), (lower, SET_COLOR, lower_name)):
        panel.step(seconds, values, "o-", where="post", color=color, label=name, markevery=[-1])
    first = max(bisect.bisect(seconds, EARLY_SHARE * seconds[-1]) - 1, 0)
    bottom, top = min(lower[first:]), max(upper[first:])
    margin = 0.15 * (top - bottom) or 0.1 * top or 1
    panel.set_ylim(bottom - margin, top + margin)
    panel.set_xlim(0, 1.04 * seconds[-1])
    panel.set_xlabel("seconds")
    panel.ticklabel_format(axis="y", useOffset=False)
    panel.locator_params(axis="x", nbins=5)
    panel.spines[["top", "right"]].set_visible(False)
    panel.legend(frameon=False, ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.13))


def _draw_dots(panel: Axes, points: NDArray[np.float64], area: float, **style: Any) -> Any:
    return panel.scatter(points[:, 0], points[:, 1], area, linewidths=0, **style)


def _dot_area(points: NDArray[np.float64]) -> float:
    """A map that is not square fills less of its panel."""
    sides = np.ptp(points, axis=0) if len(points) > 0 else np.zeros(2)
    filled = max(sides.min() / sides.max(), 0.2) if sides.max() > 0 else 1
    return float(min(filled * MAP_AREA / max(len(points), 1), 90))


def _frame_map(panel: Axes, title: str) -> None:
    panel.set_title(title, fontsize=10)
    panel.set_aspect("equal", anchor="N")
    panel.set_axis_off()


def _draw_set(panel: Axes, points: NDArray[np.float64], vertices: Vertices) -> None:
    area, chosen = _dot_area(points), vertices.chosen
    if vertices.edges is not None:
        lines = LineCollection(list(points[vertices.edges]), colors=EDGE_COLOR, linewidths=0.6)
        panel.add_collection(lines).set_zorder(0)
    if len(points) <= MOST_LABELS:
        for label, (x, y) in zip(vertices.labels, points, strict=True):
            name = shortened([label])
            panel.annotate(name, (x, y), (5, 5), textcoords="offset points", parse_math=False)
    _draw_dots(panel, np.delete(points, chosen, axis=0), 0.25 * area, color=OTHER_COLOR)
    _draw_dots(panel, points[chosen], 0.7 * area, color=SET_COLOR)
    _frame_map(panel, f"The set: {len(chosen):,} of {len(points):,} vertices")


def _draw_gap(panel: Axes, points: NDArray[np.float64], shares: NDArray[np.float64]) -> None:
    area = _dot_area(points)
    solved = points[shares == 0]
    _draw_dots(panel, solved, 0.25 * area, color=OTHER_COLOR)
    order = np.argsort(shares)[len(solved) :]  # The largest shares are drawn last, on top.
    dots = _draw_dots(panel, points[order], area, c=shares[order], cmap=GAP_COLORS, vmin=0)
    scale = panel.inset_axes((0.15, -0.04, 0.7, 0.03))
    panel.figure.colorbar(dots, scale, orientation="horizontal", label="each vertex's share")
    scale.locator_params(nbins=4)
    _frame_map(panel, f"Where the gap of {shares.sum():.4g} lies (grey: none)")
