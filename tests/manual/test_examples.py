import itertools
import json
import math
import runpy
import sys

from helpers.project import ROOT, run


def test_the_map_has_one_label_a_town_and_none_overlap():
    example = runpy.run_path(str(ROOT / "examples" / "map_labels.py"))
    labels, result = example["place_labels"](example["invent_towns"](150))
    assert len({label.town for label in labels}) == len(labels) > 50
    assert result.weight == sum(label.town.importance for label in labels)
    for a, b in itertools.combinations(labels, 2):
        width = min(a.right, b.right) - max(a.left, b.left)
        height = min(a.top, b.top) - max(a.bottom, b.bottom)
        assert min(width, height) <= 0


def test_the_stored_sightings_are_the_scripts_and_those_kept_lie_10_km_apart(tmp_path):
    table, picture = tmp_path / "sightings.csv", tmp_path / "picture.png"
    run(sys.executable, ROOT / "examples" / "thin_points.py", table, picture)
    assert table.read_text() == (ROOT / "examples" / "data" / "sightings.csv").read_text()
    assert picture.read_bytes().startswith(b"\x89PNG")
    kept = json.loads(run("thetaset", "solve", table, "--radius", "10km", "--json"))["set"]
    rows = (line.split(",") for line in table.read_text().splitlines())
    places = [[math.radians(float(angle)) for angle in row[1:]] for row in rows if row[0] in kept]
    assert len(places) == 169
    for (east, north), (other_east, other_north) in itertools.combinations(places, 2):
        across = math.cos(north) * math.cos(other_north) * math.cos(east - other_east)
        assert 6371 * math.acos(math.sin(north) * math.sin(other_north) + across) > 10
