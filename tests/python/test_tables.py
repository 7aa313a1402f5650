"""Pairs, tables, matrices and points in memory: each is the graph that was meant, or is refused."""

import io
import itertools
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import thetaset

KINSHIP = pd.DataFrame(
    {
        "FID1": ["f", "f", "g", "g"],
        "IID1": ["ann", "bob", "cy", "dee"],
        "IID2": ["bob", "cy", "eve", None],
        "KINSHIP": [0.25, 0.0884, 0.01, np.nan],
    }
)
PLACES = pd.DataFrame(
    {"name": ["a", "b", "c"], "Lat": [60.0, 60.0, 60.009], "Lon": [10.0, 10.009, 10.0]}
)


def meaning(graph: thetaset.Graph) -> tuple[set, set]:
    labels = graph.labels
    return set(labels), {frozenset((labels[u], labels[v])) for u, v in graph.edges}


def meant(vertices, pairs) -> tuple[set, set]:
    return set(vertices), set(map(frozenset, pairs))


@pytest.mark.parametrize(
    "pairs",
    [
        [("a", "b"), ("b", "c")],
        [(1, "1"), ("1", 2.5)],
        [((0, 0), (0, 1)), ((0, 1), (1, 1))],
        [(0, 1), (1, "x")],
    ],
)
@pytest.mark.parametrize(
    "convert", [list, set, iter, lambda pairs: pd.DataFrame(pairs, columns=["source", "target"])]
)
def test_pairs_keep_their_labels(pairs, convert):
    assert meaning(thetaset.Graph(convert(pairs))) == meant(nx.Graph(pairs), pairs)


def test_an_array_of_texts_gives_plain_labels_in_the_order_of_a_file(tmp_path):
    (tmp_path / "pairs.csv").write_text("source,target\nzed,amy\nbob,zed\n")
    graph = thetaset.Graph(np.array([("zed", "amy"), ("bob", "zed")]))
    assert graph.labels == thetaset.read_graph(tmp_path / "pairs.csv").labels
    assert type(graph.labels[0]) is str


def test_every_item_of_a_table_is_a_vertex_whatever_the_cutoff():
    people = ["ann", "bob", "cy", "dee", "eve"]
    for table in (KINSHIP, KINSHIP.convert_dtypes(), KINSHIP.astype({"IID1": "category"})):
        for edge_if, pairs in [
            ("KINSHIP>=0.0884", [("ann", "bob"), ("bob", "cy")]),
            ("KINSHIP > 0.0884", [("ann", "bob")]),
            ("KINSHIP<0.05", [("cy", "eve")]),
        ]:
            graph = thetaset.Graph(table, columns=["IID1", "IID2"], edge_if=edge_if)
            assert meaning(graph) == meant(people, pairs)
    triples = list(KINSHIP.iloc[:, 1:].itertuples(index=False))
    assert thetaset.solve(triples, edge_if="value>0.05").removed == ["bob"]
    assert thetaset.solve(KINSHIP.iloc[:, 1:], edge_if="KINSHIP>0.05").removed == ["bob"]


def test_numbers_in_a_table_are_labels_unless_they_count_from_0():
    ids = pd.DataFrame({"a": [1003, 1001, 1007], "b": [1001, 1002, np.nan]})
    assert thetaset.solve(ids).set == [1002, 1003, 1007]
    assert thetaset.solve(ids.dropna()).set == [1002, 1003]
    counted = pd.DataFrame({"a": [0, 1], "b": [1, 3]})
    result = thetaset.solve(counted)
    assert result.set == [0, 2, 3] and "skips" in result.warnings[0]
    assert thetaset.solve(counted, columns="a,b").set == [0, 3]


def test_weights_go_by_label_and_may_name_more_vertices():
    weights = pd.Series({"z": 1, "c": 1, "b": 5, "a": 1})
    result = thetaset.solve([("a", "b"), ("b", "c")], weights)
    assert (result.set, result.graph.vertices) == (["b", "z"], 4)
    assert "'z'" in result.warnings[0]
    assert thetaset.solve(nx.path_graph("abc"), pd.Series([1, 5, 1])).set == ["b"]
    assert thetaset.solve([(0, 1), (1, 2)], pd.Series({1: 5, 0: 1, 2: 1})).set == [1]


@pytest.mark.parametrize("seed", range(3))
def test_a_matrix_gives_the_pairs_that_pass(seed):
    names = list("gfedcba")
    matrix = pd.DataFrame(np.random.default_rng(seed).normal(size=(6, 7)), columns=names).corr()
    pairs = list(itertools.combinations(names, 2))
    strong = [(u, v) for u, v in pairs if abs(matrix.loc[u, v]) > 0.4]
    low = [(u, v) for u, v in pairs if matrix.loc[u, v] <= 0.1]
    array = matrix.to_numpy()
    for data, labels in [
        (matrix, None),
        (matrix.sort_index(), None),
        (pd.read_csv(io.StringIO(matrix.to_csv())), None),
        (array, names),
        (np.triu(array), names),
        (array.tolist(), names),
    ]:
        for edge_if, expected in (("abs>0.4", strong), ("value<=0.1", low)):
            graph = thetaset.Graph(data, edge_if=edge_if, labels=labels)
            assert meaning(graph) == meant(names, expected)
    for graph in [
        thetaset.Graph(matrix.abs() > 0.4),
        thetaset.Graph(abs(array) > 0.4, labels=names),
        thetaset.Graph(scipy.sparse.csr_array(array), edge_if="abs>0.4", labels=names),
        thetaset.Graph(matrix.abs().stack().reset_index(name="value"), edge_if="value>0.4"),
    ]:
        assert meaning(graph) == meant(names, strong)


def test_the_tables_of_networkx_give_its_graph():
    graph = nx.petersen_graph()
    for convert in (nx.to_numpy_array, nx.to_pandas_adjacency, nx.to_pandas_edgelist):
        assert meaning(thetaset.Graph(convert(graph))) == meant(graph, graph.edges)
    for edges in (graph.edges, np.array(graph.edges).view(np.matrix)):
        assert meaning(thetaset.Graph(edges)) == meant(graph, graph.edges)


def test_a_doubtful_matrix_is_warned_of():
    assert "symmetric" in thetaset.solve([[0, 0.9], [0.2, 0]], edge_if="value>0.5").warnings[0]
    assert "NaN" in thetaset.solve(np.full((4, 4), np.nan), edge_if="abs>0.5").warnings[0]


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_points_are_joined_within_the_radius(dimension):
    points = np.random.default_rng(dimension).integers(0, 9, size=(40, dimension))
    near = [
        (u, v) for u, v in itertools.combinations(range(40), 2) if math.dist(*points[[u, v]]) <= 2
    ]
    for data in (points, points.squeeze().tolist(), pd.DataFrame(points), dict(enumerate(points))):
        assert meaning(thetaset.Graph(data, radius=2)) == meant(range(40), near)


def test_longitudes_and_latitudes_are_found_by_their_headers(tmp_path):
    # At 60° north, 0.009° is 500 m to the east, and 1,001 m to the north.
    for columns in (None, ["Lat", "Lon"]):
        graph = thetaset.Graph(PLACES, radius="0.7km", labels="name", columns=columns)
        assert meaning(graph) == meant("abc", [("a", "b")])
    weighted = PLACES.set_index("name").assign(records=[1, 4, 1])
    weighted.to_csv(tmp_path / "places.csv")
    for data in (weighted, tmp_path / "places.csv"):
        assert thetaset.solve(data, "records", radius="700m").set == ["b", "c"]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (KINSHIP, {}, "columns="),
        (KINSHIP.iloc[:, 1:], {}, "edge_if="),
        (KINSHIP, {"edge_if": "KINSHIP>0.1"}, "columns="),
        (KINSHIP, {"columns": ["IID1", "ID2"]}, "no columns named 'ID2'"),
        (KINSHIP, {"columns": ["IID1", "IID2"], "edge_if": "FID1>0"}, "real numbers"),
        (KINSHIP, {"columns": ["IID1", "IID2"], "edge_if": "KINSHIP=1"}, ">="),
        (KINSHIP[["IID1", "KINSHIP"]], {}, "do not look like two ends"),
        (pd.DataFrame({"x": [0, 1], "y": [1, 2]}), {}, "coordinates"),
        (pd.DataFrame({"p": [0.5, 1], "q": [1, 2]}), {}, "radius="),
        (pd.DataFrame({"p": [1, 2, 4], "q": [1, 3, 2]}).corr(), {}, "other values than 0 and 1"),
        (pd.DataFrame(np.eye(2), ["a", "b"], ["c", "d"]), {"edge_if": "abs>0"}, "different items"),
        (np.full((4, 4), 0.5), {}, "edge_if="),
        (np.full((4, 5), 0.5), {"edge_if": "abs>0"}, "square"),
        (np.eye(4), {"edge_if": "r>0"}, "'value' or 'abs'"),
        (np.eye(4), {"edge_if": "abs>0", "labels": "abca"}, "two vertices have the label 'a'"),
        ([(0, 1, 0.5), (1, 2, 0.1), (0, 2, 0.7)], {"edge_if": "value>0.3"}, "could be a matrix"),
        (pd.DataFrame([(1, 2, 0.5), (2, 3, 0.5), (3, 7, 0.5)]), {"edge_if": "abs>0"}, "could be"),
        (np.full((5, 3), 0.5), {"edge_if": "abs>0"}, "square"),
        ([(0, 1)], {"radius": [1, 2]}, "distance"),
        (scipy.sparse.csr_array(np.eye(3)), {"edge_if": "value<1"}, "leaves out"),
        (["ab", "cd"], {}, "pair"),
        ([("a", ["b"])], {}, "hashable"),
        ([("a", "b")], {"columns": [1, 2]}, "pandas"),
        ([(0.5, 0.25)], {}, "radius="),
        ([(0, np.nan)], {"radius": 1}, "point"),
        ([(0, 1)], {"radius": -1}, "0 or more"),
        ([(0, 1)], {"radius": 1, "edge_if": "abs>0"}, "no effect"),
        (PLACES, {"radius": 500}, "unit"),
        (nx.path_graph(3), {"edge_if": "weight>1"}, "no effect"),
    ],
)
def test_data_that_could_be_another_graph_is_refused(data, options, message):
    with pytest.raises(thetaset.InputError, match=message):
        thetaset.solve(data, **options)
