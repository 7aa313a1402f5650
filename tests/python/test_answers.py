"""Kept and excluded vertices, check(), the files of sets, and how a result shows itself."""

import dataclasses
import itertools
import json
import pickle
import sys
from html.parser import HTMLParser

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import thetaset
from helpers.project import GRAPHS, run

PATH = thetaset.Graph(nx.path_graph(["ann", "bob", "cy", "dee"]), [1, 3, 1, 1])


@pytest.mark.parametrize("seed", range(20))
def test_a_restricted_run_agrees_with_networkx(seed):
    graph = nx.gnp_random_graph(24, 0.25, seed)
    nx.set_node_attributes(graph, {v: 1 + v % 5 for v in graph}, "weight")
    keep = nx.maximal_independent_set(graph, seed=seed)[: seed % 3]
    exclude = [v for v in range(seed % 4, 24, 7) if v not in keep]
    others = nx.complement(graph)
    nx.set_node_attributes(others, dict(graph.nodes(data="weight")), "weight")
    free = set(graph) - {*keep, *exclude, *nx.node_boundary(graph, keep)}
    best = nx.max_weight_clique(others.subgraph(free))[1] + sum(1 + v % 5 for v in keep)

    subject = thetaset.Graph(others).complement() if seed % 2 else graph
    result = thetaset.solve(subject, keep=keep, exclude=exclude, certify=True)
    assert (result.weight, result.optimal) == (best, True)
    assert set(keep) <= set(result.set) and set(exclude) <= set(result.removed)
    assert thetaset.verify(subject, result.certificate, keep=keep, exclude=exclude).optimal
    assert not thetaset.verify(subject, result.certificate)
    assert not thetaset.verify(subject, result.certificate, keep=keep, exclude=exclude[1:])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep": ["ann", "bob"]}, "'ann' and 'bob' are adjacent"),
        ({"keep": ["cy"], "exclude": ["cy"]}, "'cy' is both kept and excluded"),
        ({"exclude": ["eve"]}, "no vertex 'eve'"),
        ({"keep": "ann"}, r"write \['ann'\]"),
        ({"keep": 3}, "no set of vertices"),
        ({"keep": [True, False]}, "each of the 4 vertices"),
        ({"initial_set": ["cy", "dee"]}, "'cy' and 'dee' are adjacent"),
    ],
)
def test_a_bad_set_is_refused_in_the_callers_labels(options, message):
    with pytest.raises(thetaset.InputError, match=message):
        thetaset.solve(PATH, **options)


@pytest.mark.parametrize(
    "given",
    [
        [3, 1],
        {1, 3},
        [0, 1, 0, 1],
        np.array([0.0, 1.0, 0.0, 1.0]),
        np.array([False, True, False, True]),
        {0: 0, 1: 1, 2: 0, 3: 1},
        pd.Series([True, False, True, False], index=[3, 2, 1, 0]),
        pd.Series([3, 1]),
    ],
)
def test_a_set_may_be_labels_or_a_vector(given):
    verdict = thetaset.check(nx.path_graph(4), given, [1, 2, 4, 8])
    assert verdict == thetaset.CheckResult(stable=True, maximal=True, weight=10, size=2)


def test_check_names_a_conflict_or_a_vertex_to_add():
    assert not thetaset.check(PATH, ["dee", "cy"])
    assert thetaset.check(PATH, ["dee", "cy"]).conflict == ("cy", "dee")
    assert thetaset.check(PATH, ["dee"]).addable == "bob"
    assert thetaset.check(PATH.complement(), ["dee", "cy"]).maximal


@pytest.mark.parametrize("format", ["labels", "indicator", "pace"])
def test_the_files_of_sets_are_those_of_the_command(format, tmp_path):
    graph, ours, theirs = GRAPHS / "weighted-cycle.dimacs", tmp_path / "ours", tmp_path / "theirs"
    result = thetaset.solve(graph)
    result.save_removed(ours, format)
    run("thetaset", "solve", graph, "--removed", theirs, "--output-format", format)
    assert ours.read_text() == theirs.read_text()
    if format != "pace":
        result.save_set(ours, format)
    assert thetaset.check(graph, ours).weight == result.weight


def test_enumerate_ties_decimals():
    listed = thetaset.enumerate([(0, 1), (1, 2)], [0.1, 0.3, 0.2])
    assert (sorted(listed.sets), listed.weight) == ([[0, 2], [1]], 0.3)


def rings() -> nx.Graph:
    """Covers by cliques, and θ too, solve the even ring, and leave a gap on the odd ones."""
    return nx.disjoint_union_all([nx.cycle_graph(8), *[nx.paley_graph(29).to_undirected()] * 2])


def test_the_gap_lies_in_the_parts_that_are_not_solved():
    result = thetaset.solve(rings(), method="vfa")
    assert result.upper_bound - result.weight >= 2  # θ is √29, and α is 4.
    assert set(result.gap_shares) == set(range(8, 66))
    assert sum(result.gap_shares.values()) == pytest.approx(result.upper_bound - result.weight)
    assert thetaset.solve(rings()).gap_shares == {}
    assert thetaset.solve(rings(), method="vfa", locate_gap=False).gap_shares == {}


@pytest.mark.parametrize("reductions", [False, True])
def test_patches_find_the_gap_inside_a_component(reductions):
    # No patch holds the random part whole. The ladder that hangs from it is bipartite.
    graph = nx.disjoint_union(nx.random_regular_graph(5, 200, seed=1), nx.ladder_graph(300))
    graph.add_edge(0, 200)
    result = thetaset.solve(graph, method="patches", reductions=reductions, gap=0.04)
    gap = result.upper_bound - result.weight
    assert sum(result.gap_shares.values()) == pytest.approx(gap)
    assert sum(share for v, share in result.gap_shares.items() if v < 200) > 0.8 * gap > 0


def test_the_history_narrows_to_the_result():
    solved, interval = thetaset.solve(rings()), thetaset.theta(rings())
    for history, ends in [
        (solved.history, (solved.weight, solved.upper_bound)),
        (interval.history, (interval.lower, interval.upper)),
    ]:
        assert len(history) >= 2 and (history[-1].lower, history[-1].upper) == ends
        for a, b in itertools.pairwise(history):
            assert a.seconds <= b.seconds and a.lower <= b.lower <= b.upper <= a.upper


def test_a_plot_shows_the_run_the_set_and_the_gap():
    positions = {v: (v, v * v) for v in reversed(range(66))}
    result = pickle.loads(pickle.dumps(thetaset.solve(rings(), method="vfa")))
    assert len(result.plot().axes) == 1
    figure = result.plot(positions)
    timeline, members, gap = figure.axes[:3]
    assert [line.get_ydata()[-1] for line in timeline.lines] == [result.upper_bound, result.weight]
    assert members.collections[-1].get_offsets()[:, 0].tolist() == result.set
    assert len(members.collections[0].get_segments()) == rings().number_of_edges()
    drawn = gap.collections[1]
    assert dict(zip(drawn.get_offsets()[:, 0], drawn.get_array(), strict=True)) == result.gap_shares
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(thetaset.InputError, match="vertex 1 has no position"):
        result.plot({0: (0, 0)})


def test_points_bring_their_positions_and_any_result_can_be_drawn():
    assert len(thetaset.solve([0.0, 0.5, 3.0], radius=1).plot().axes) == 2
    assert len(thetaset.solve([]).plot({}).axes) == 2
    assert "≤ θ ≤" in thetaset.theta(nx.cycle_graph(5)).plot().axes[0].get_title()


def test_only_plotting_needs_matplotlib_and_nothing_needs_pandas():
    code = """
import sys
sys.modules["matplotlib"] = None
import thetaset
result = thetaset.solve([("a", "b")])
assert result._repr_html_() and "pandas" not in sys.modules
try:
    result.plot()
except ImportError as error:
    print(error)
"""
    assert "pip install matplotlib" in run(sys.executable, "-c", code)


class Page(HTMLParser):
    def __init__(self, result):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(result._repr_html_())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data + "\n"


def test_labels_stay_text_in_a_notebook():
    label = "<i>a & b</i>"
    graph = thetaset.Graph([(label, "c")], {label: 2, "c": 1, "<u>": 1})
    for result in [
        thetaset.solve(graph),
        thetaset.enumerate(graph),
        thetaset.check(graph, []),
        thetaset.check(graph, [label, "c"]),
        thetaset.VerifyResult(False, label),
    ]:
        page = Page(result)
        assert label in page.text
        assert page.tags <= {"div", "strong", "table", "tr", "th", "td"}


def test_a_notebook_rounds_bounds_outwards_and_stays_short():
    interval = thetaset.theta(nx.cycle_graph(5))
    exact = dataclasses.replace(interval, lower=5**0.5, upper=5**0.5)
    assert "2.236067977 ≤ θ ≤ 2.236067978" in Page(exact).text
    result = thetaset.solve(nx.empty_graph(5000), exclude=[7])
    assert "and 4,987 more" in Page(result).text and "0 kept, 1 excluded" in Page(result).text
    assert json.loads(json.dumps(dataclasses.asdict(result)))["size"] == 4999
