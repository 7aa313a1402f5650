#!/usr/bin/env python3
"""Places the names of towns on a map without overlap, and proves how good the placement is.

    map_labels.py PICTURE.png

Each name can stand at one of the four corners of its town's dot. These candidates are the
vertices of a graph, weighted by the town's importance. Two are joined if they overlap, if one hides
the other's dot, or if they name the same town. A stable set is then a readable map.
It needs matplotlib and networkx.
"""

import itertools
import random
import sys
from dataclasses import dataclass

import networkx as nx
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.textpath import TextPath, TextToPath

import thetaset

FONT_SIZES = {1: 8, 3: 10, 10: 14}  # By importance.
DOT = 2  # Its radius.
STEMS = "Ash Bram Cold Dun Elm Fern Glen Hart Ivy Kirk Lang Mill Nor Oak Red Stan Thorn Wyn"
ENDINGS = "by den field ford gate ham holt hurst ley mere moor stead ton well wick wood worth"


@dataclass(frozen=True)
class Town:
    name: str
    x: float
    y: float
    importance: int


@dataclass(frozen=True)
class Label:
    town: Town
    left: float
    bottom: float
    right: float
    top: float

    def overlaps(self, left: float, bottom: float, right: float, top: float) -> bool:
        return self.left < right and left < self.right and self.bottom < top and bottom < self.top

    def hides(self, town: Town) -> bool:
        return self.overlaps(town.x - DOT, town.y - DOT, town.x + DOT, town.y + DOT)

    def conflicts_with(self, other: "Label") -> bool:
        return (
            self.town is other.town
            or self.overlaps(other.left, other.bottom, other.right, other.top)
            or self.hides(other.town)
            or other.hides(self.town)
        )


def invent_towns(count: int) -> list[Town]:
    """They crowd around a few centres, as real ones do."""
    draw = random.Random(1)
    names = ["".join(parts) for parts in itertools.product(STEMS.split(), ENDINGS.split())]
    centres = [(150, 360), (270, 130), (470, 330), (690, 150), (760, 380)]
    towns = []
    for name in draw.sample(names, count):
        x, y = draw.choice(centres)
        importance = draw.choices(list(FONT_SIZES), weights=[14, 5, 1])[0]
        towns.append(Town(name, draw.gauss(x, 62), draw.gauss(y, 46), importance))
    return towns


def candidates(town: Town) -> list[Label]:
    height = FONT_SIZES[town.importance]
    font = FontProperties(size=height)
    width = TextToPath().get_text_width_height_descent(town.name, font, ismath=False)[0] + 2
    lefts = (town.x + DOT, town.x - DOT - width)
    bottoms = (town.y + DOT, town.y - DOT - height)
    return [Label(town, x, y, x + width, y + height) for x in lefts for y in bottoms]


def place_labels(towns: list[Town]) -> tuple[list[Label], thetaset.VerifyResult]:
    """The labels to print, and what an independent check has proved about them."""
    graph = nx.Graph()
    for town in towns:
        graph.add_nodes_from(candidates(town), weight=town.importance)
    graph.add_edges_from(
        [(a, b) for a, b in itertools.combinations(graph, 2) if a.conflicts_with(b)]
    )

    result = thetaset.solve(graph, certify=True)
    verdict = thetaset.verify(graph, result.certificate)
    if not verdict:
        raise RuntimeError(verdict.reason)
    return result.set, verdict


def draw_map(towns: list[Town], labels: list[Label], title: str, path: str) -> None:
    figure = Figure(figsize=(12, 7))
    axes = figure.add_subplot(aspect="equal")
    named = {label.town for label in labels}
    axes.scatter(
        [town.x for town in towns],
        [town.y for town in towns],
        s=11,
        c=["#1f5fa8" if town in named else "#f3cfae" for town in towns],
        linewidths=0,
    )
    for label in labels:
        size = FONT_SIZES[label.town.importance]
        text = TextPath((label.left + 1, label.bottom + 0.22 * size), label.town.name, size=size)
        axes.add_patch(PathPatch(text, facecolor="#222222", linewidth=0))
    axes.set_title(title, fontsize=10)
    axes.set_axis_off()
    figure.savefig(path, dpi=130, bbox_inches="tight")


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    towns = invent_towns(300)
    labels, verdict = place_labels(towns)
    summary = (
        f"{len(labels)} of {len(towns)} towns are named, with a total importance of "
        f"{verdict.weight}. It is proved that no placement exceeds {verdict.upper_bound}."
    )
    print(summary)
    draw_map(towns, labels, summary, sys.argv[1])
    return 0


if __name__ == "__main__":
    sys.exit(main())
