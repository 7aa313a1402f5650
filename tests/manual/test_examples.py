import itertools
import runpy

from helpers.project import ROOT


def test_the_map_has_one_label_a_town_and_none_overlap():
    example = runpy.run_path(str(ROOT / "examples" / "map_labels.py"))
    labels, result = example["place_labels"](example["invent_towns"](150))
    assert len({label.town for label in labels}) == len(labels) > 50
    assert result.weight == sum(label.town.importance for label in labels)
    for a, b in itertools.combinations(labels, 2):
        width = min(a.right, b.right) - max(a.left, b.left)
        height = min(a.top, b.top) - max(a.bottom, b.bottom)
        assert min(width, height) <= 0
