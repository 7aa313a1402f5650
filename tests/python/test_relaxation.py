import dataclasses
import math

import networkx as nx
import numpy as np
import pytest

import thetaset

# A chordal graph. Its heaviest stable set is {b, e}, and taking the heaviest vertex misses it.
CHORDAL = thetaset.Graph(
    nx.Graph(["ab", "bc", "ac", "cd", "ce", "de"]), {"a": 2, "b": 3, "c": 5, "d": 1, "e": 4}
)


def matrix_of(graph: thetaset.Graph, dual: thetaset.Dual) -> np.ndarray:
    matrix = np.diag(dual.diagonal)
    rows, columns = graph.edges.T
    matrix[rows, columns] = matrix[columns, rows] = dual.off_diagonal
    return matrix


def test_the_arrays_of_a_relaxation_solve_the_sdp():
    weights = np.linspace(1, 2, 10)
    relaxation = thetaset.relax(nx.petersen_graph(), weights, tolerance=1e-6)
    dual, gram = relaxation.dual, relaxation.vectors @ relaxation.vectors.T
    assert weights @ relaxation.x == pytest.approx(dual.t, rel=1e-4)
    assert np.diag(gram) == pytest.approx(relaxation.x, abs=1e-4)
    assert gram[*relaxation.graph.edges.T] == pytest.approx(0, abs=1e-4)
    schur = matrix_of(relaxation.graph, dual) - np.outer(dual.q, dual.q) / dual.t
    assert np.linalg.eigvalsh(schur).min() > -1e-12
    assert (-2 * dual.q - dual.diagonal >= weights).all()


def test_the_vfa_is_the_quadratic_form_on_a_subset():
    relaxation = thetaset.relax(nx.cycle_graph("abcde"))
    vfa = thetaset.Vfa.from_dual(relaxation.graph, relaxation.dual)
    block, q = matrix_of(relaxation.graph, relaxation.dual)[1:3, 1:3], relaxation.dual.q[1:3]
    assert vfa.value({"c", "b"}) == pytest.approx(q @ np.linalg.solve(block, q))
    assert vfa.value("abcde") == pytest.approx(math.sqrt(5), rel=1e-4)
    assert vfa.value([]) == 0


def test_each_rounding_finds_the_optimum_of_a_chordal_graph():
    relaxation = thetaset.relax(CHORDAL, solver="interior-point", tolerance=1e-9)
    from_sdp = thetaset.Vfa.from_dual(CHORDAL, relaxation.dual, relaxation.x)
    assert from_sdp.round_by_lookahead(order="c") == ["b", "e"]
    assert thetaset.Vfa.from_clique_lp(CHORDAL).round_by_lookahead() == ["b", "e"]
    assert thetaset.Vfa.from_patches(CHORDAL).round_by_lookahead() == ["b", "e"]
    assert thetaset.solve(CHORDAL, method="patches", gap=0).set == ["b", "e"]
    assert thetaset.round_by_value(CHORDAL, relaxation.dual) == ["b", "e"]


def test_a_dual_from_elsewhere_is_rounded_or_refused():
    edge = nx.Graph(["uv"])
    dual = thetaset.Dual(t=3, q=[-3, -3], diagonal=[3, 3], off_diagonal=[3])  # From one clique.
    assert thetaset.round_by_value(edge, dual, weight=[2, 3]) == ["v"]
    with pytest.raises(ValueError, match="semidefinite"):
        thetaset.round_by_value(edge, dataclasses.replace(dual, off_diagonal=[4]))
    with pytest.raises(ValueError, match="entries"):
        thetaset.Vfa.from_dual(CHORDAL, dual)
    with pytest.raises(ValueError, match="no vertex 'w'"):
        thetaset.Vfa.from_dual(edge, dual).value("w")
