"""Each kind of input, and each way in which it can be wrong."""

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import thetaset
from helpers.project import GRAPHS

PATH = [(0, 1), (1, 2)]


def weighted_path(attribute: str) -> nx.Graph:
    graph = nx.Graph([("a", (1, 2)), ((1, 2), 3.5)])
    nx.set_node_attributes(graph, {"a": 1, (1, 2): 5, 3.5: 1}, attribute)
    return graph


def test_networkx_nodes_keep_their_labels_and_weights():
    assert thetaset.solve(weighted_path("value"), weight="value").set == [(1, 2)]
    assert thetaset.solve(weighted_path("value")).set == ["a", 3.5]
    assert thetaset.solve(weighted_path("weight")).set == [(1, 2)]
    assert thetaset.solve(weighted_path("weight"), weight=None).set == ["a", 3.5]


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_direction_loops_and_repeats_are_ignored(kind):
    graph = thetaset.Graph(kind([(0, 1), (1, 0), (1, 1), (2, 1), (2, 1)]))
    assert graph.edges.tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia"])
@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.csr_matrix])
def test_a_sparse_matrix_may_hold_one_triangle(kind, form):
    matrix = kind(np.triu(nx.to_numpy_array(nx.cycle_graph(5)))).asformat(form)
    assert thetaset.solve(matrix, weight=[1, 4, 1, 2, 1]).set == [1, 3]


def test_a_zero_entry_is_no_edge_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([0, 2, 1, -1], ([0, 1, 0, 0], [1, 2, 2, 2])), shape=(3, 3))
    assert thetaset.Graph(matrix).edges.tolist() == [[1, 2]]
    assert matrix.data.tolist() == [0, 2, 1, -1]


@pytest.mark.parametrize("dtype", [np.int8, np.uint64, np.float64, ">i4"])
@pytest.mark.parametrize("order", "CF")
def test_an_edge_array_may_have_any_layout(dtype, order):
    edges = np.array([(0, 1), (1, 2), (2, 4)], dtype=dtype, order=order)
    assert thetaset.Graph(edges).edges.tolist() == [[0, 1], [1, 2], [2, 4]]


def test_weights_add_isolated_vertices_to_an_edge_array():
    assert thetaset.solve(PATH, weight=[1, 3, 1, 2]).set == [1, 3]
    assert thetaset.solve([], weight={0: 2, 1: -1}).set == [0]


@pytest.mark.parametrize("empty", [[], nx.Graph(), scipy.sparse.csr_array((0, 0))])
def test_a_graph_may_be_empty(empty):
    result = thetaset.solve(empty)
    assert (result.set, result.upper_bound, result.optimal) == ([], 0, True)


def test_a_file_keeps_its_labels_and_weights():
    path = GRAPHS / "weighted-cycle.dimacs"
    assert thetaset.solve(path).set == thetaset.solve(str(path)).set == [2, 4, 6]
    assert thetaset.solve(path, weight=None).weight == 3
    talks = thetaset.read_graph(GRAPHS / "talks.csv", weights=GRAPHS / "talk-weights.csv")
    assert set(thetaset.solve(talks).set) == {"Opening", "Lovász theta", "Erdős problems"}


def test_the_warnings_of_a_file_reach_the_result(tmp_path):
    (tmp_path / "loop.dimacs").write_text("p edge 2 2\ne 1 1\ne 1 2\n")
    assert "loop" in thetaset.theta(tmp_path / "loop.dimacs").warnings[0]


@pytest.mark.parametrize("convert", [list, np.array])
def test_an_integer_weight_that_no_double_holds_is_warned_of(convert):
    assert "rounded" in thetaset.solve(PATH, convert([1, 2**53 + 1, 1])).warnings[0]
    assert thetaset.solve(PATH, convert([1, 2**53 + 2, 1])).warnings == []


def test_new_weights_and_the_complement_leave_a_graph_as_it_was():
    graph = thetaset.Graph(PATH, [1, 2, 3])
    assert thetaset.solve(graph.complement()).set == [1, 2]
    assert thetaset.solve(graph, weight=[1, 9, 1]).set == [1]
    assert (graph.weights.tolist(), len(graph.edges)) == ([1, 2, 3], 2)


@pytest.mark.parametrize(
    ("graph", "weight", "message"),
    [
        (None, None, "NoneType is no graph"),
        ({0: [1]}, None, "dict is no graph"),
        (np.eye(3), None, "csr_array"),
        ([(0, 1), (2,)], None, "pair"),
        ([(0, -1)], None, "whole numbers"),
        ([(0, 0.5)], None, "whole numbers"),
        ([(0, np.nan)], None, "whole numbers"),
        ([(0, 2**32 + 1)], None, "whole numbers"),
        ([(0, 2 * 10**7)], None, "only labels"),
        ([("a", "b", "c")], None, "pair"),
        (scipy.sparse.csr_array((2, 3)), None, "square"),
        (PATH, [1, 2], "2 weights were given for 3 vertices"),
        (PATH, [], "0 weights were given"),
        (PATH, [1, np.inf, 1], "vertex 1 is not a finite"),
        (PATH, [1, "heavy", 1], "real numbers"),
        (PATH, np.array([1, 2j, 1]), "real numbers"),
        (PATH, [1e300] * 3, "scale them down"),
        (PATH, 7, "one row"),
        (PATH, {0: 1, 2: 1}, "vertex 1 has no weight"),
        (PATH, "size", "only networkx"),
        (weighted_path("value"), "size", "no node has the attribute 'size'"),
        (nx.compose(weighted_path("weight"), nx.empty_graph("z")), "weight", "'z' has no weight"),
        ("null\0.dimacs", None, "null character"),
        ("absent.dimacs", None, "absent.dimacs"),
        ("absent-\udcff.dimacs", None, "absent-"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(graph, weight, message):
    with pytest.raises(ValueError, match=message) as raised:
        thetaset.solve(graph, weight)
    assert raised.type is thetaset.InputError


def test_the_complement_of_a_huge_sparse_graph_is_solved_without_being_built():
    n = 300_000
    edges = np.array([*((v, v + 1) for v in range(n - 1)), (5, 7)])
    complement = thetaset.Graph(edges).complement()
    found = thetaset.solve(complement, certify=True)
    assert (found.set, found.optimal) == ([5, 6, 7], True)
    assert found.graph.edges == n * (n - 1) // 2 - n
    assert thetaset.verify(complement, found.certificate).optimal
    assert not thetaset.verify(complement.complement(), found.certificate).valid
    assert thetaset.solve(complement, weight=np.arange(n)).set == [n - 2, n - 1]
