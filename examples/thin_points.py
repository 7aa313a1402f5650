#!/usr/bin/env python3
"""Thins invented sightings of a species to one in any 10 km, and draws the problem and its answer.

    thin_points.py SIGHTINGS.csv PICTURE.png

It writes both files; examples/data/sightings.csv and examples/thin_points.png were made so.
It needs matplotlib.
"""

import csv
import math
import random
import sys
from pathlib import Path

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import thetaset

RADIUS = "10km"
COUNT = 600
LATITUDE = 47.0
KEPT, CLASH, REMOVED = "#1f5fa8", "#e08a5a", "#c9c9c9"

Sightings = dict[str, tuple[float, float]]


def invent_sightings() -> Sightings:
    """Longitudes and latitudes. Most lie along a river and around towns, where people look."""
    draw = random.Random(4)
    towns = [(10.55, 47.35), (11.75, 46.62), (12.6, 47.38)]
    sightings = {}
    for number in range(1, COUNT + 1):
        kind = draw.random()
        if kind < 0.45:
            east = draw.uniform(10.1, 13.1)
            north = LATITUDE + 0.25 * math.sin(3.1 * east + 1.2) + draw.gauss(0, 0.06)
        elif kind < 0.75:
            east, north = draw.choice(towns)
            east, north = draw.gauss(east, 0.19), draw.gauss(north, 0.12)
        else:
            east, north = draw.uniform(10, 13.2), draw.uniform(46.3, 47.7)
        sightings[f"s{number}"] = (round(east, 4), round(north, 4))
    return sightings


def draw(sightings: Sightings, graph: thetaset.Graph, result: thetaset.SolveResult) -> Figure:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    before, after = figure.subplots(1, 2, sharex=True, sharey=True)
    points = np.array(list(sightings.values()))
    before.add_collection(LineCollection(list(points[graph.edges]), colors=CLASH, linewidths=0.35))
    before.scatter(points[:, 0], points[:, 1], 5, "#333333", linewidths=0, zorder=3)
    before.set_title(f"{len(points)} sightings, and {len(graph.edges):,} pairs within 10 km")
    for labels, area, color in ((result.removed, 5, REMOVED), (result.set, 20, KEPT)):
        chosen = np.array([sightings[label] for label in labels])
        after.scatter(chosen[:, 0], chosen[:, 1], area, color, linewidths=0)
    after.set_title(
        f"{result.size} are kept, and it is proved that {result.upper_bound + 1} cannot be"
    )
    for panel in (before, after):
        panel.set_aspect(1 / math.cos(math.radians(LATITUDE)))
        panel.set_axis_off()
    return figure


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    sightings = invent_sightings()
    with Path(sys.argv[1]).open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["id", "longitude", "latitude"])
        table.writerows([label, *place] for label, place in sightings.items())
    graph = thetaset.Graph(sightings, radius=RADIUS)
    result = thetaset.solve(graph, certify=True)
    if not (verdict := thetaset.verify(graph, result.certificate)):
        raise RuntimeError(verdict.reason)
    print(result)
    draw(sightings, graph, result).savefig(sys.argv[2], dpi=130)
    return 0


if __name__ == "__main__":
    sys.exit(main())
