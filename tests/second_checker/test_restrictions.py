"""Certificates that were made with --keep and --exclude."""

import json
import random
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from both_checkers import CHECKER, Problem, certificate_of
from random_proofs import mutants

from helpers import project
from helpers.program import random_graph, run


@pytest.mark.parametrize("complement", [False, True])
@pytest.mark.parametrize(("keep", "exclude"), [((3,), ()), ((), (0, 5)), ((2,), (1, 7))])
def test_both_hold_the_certificate_to_its_restriction(keep, exclude, complement):
    path = random_graph(14, 40, seed=2, max_weight=9).write("graph.dimacs")
    problem = Problem(path, complement, keep, exclude)
    run("solve", path, *problem.flags(), "--certificate", "proof.json")
    line = project.run(sys.executable, CHECKER, path, "proof.json", *problem.flags())
    assert line == f"valid: lower {float(problem.alpha)}, upper {float(problem.alpha)}\n"

    certificate = json.loads(Path("proof.json").read_text())
    assert problem.is_valid(certificate)
    assert not Problem(path, complement).is_valid(certificate)
    assert not replace(problem, exclude=(*exclude, 13)).is_valid(certificate)
    assert not problem.is_valid(certificate | {"version": 2})
    assert problem.is_valid(certificate | {"set": [], "lower": 0}) == (not keep)
    if keep and exclude:
        for mutant in mutants(random.Random(1), certificate, 1):
            problem.compare_proofs(mutant)


def test_a_root_about_cliques_bars_the_vertices_that_are_not_adjacent():
    graph = random_graph(14, 40, seed=2, max_weight=9)
    problem = Problem(graph.write("graph.dimacs"), True, (2,), (7,))
    claims = {"version": 3, "keep": [2], "exclude": [7], "set": [2], "lower": graph.weights[2]}
    verdicts = []
    for bound in range(40):
        proof = [{"cliques": {"order": list(range(14)), "bound": bound}}]
        verdicts.append(problem.is_valid(certificate_of(problem.graph, proof, **claims)))
    assert set(verdicts) == {False, True}
