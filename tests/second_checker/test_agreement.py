"""The two checkers must give the same verdict and the same bound, on sound and changed proofs."""

import json
import random
from collections import Counter
from pathlib import Path

import pytest
from both_checkers import Problem, certificate_of, checker
from random_proofs import (
    STEPS,
    kernel_after,
    mutants,
    proposed_step,
    random_clique_proof,
    random_graph,
    random_leaf,
    random_proof,
    with_a_changed_byte,
)

from helpers.program import Json, heavy, result, run
from helpers.project import ROOT

pytestmark = heavy

STORED = ROOT / "tests" / "certificate"
NODE_KINDS = {"reduce", "split", "reorder", "branch", "settle", "cover", "tree", "patches"}
STEP_NAMES = {"simplicial", "heavy", "domination", "twin", "crown"}
STEP_NAMES |= {"fold", "funnel", "unconfined", "exchange", "struction"}
MOVES = {f"move {kind}" for kind in range(5)}


def parts_of(certificate: Json) -> set[str]:
    """Its kinds of node, step and move."""
    parts = set()
    for node in map(checker.flat_node, checker.parse(json.dumps(certificate).encode())["proof"]):
        parts |= {node["rule"], *(step[0] for step in node.get("steps", []))}
        parts |= {f"move {move % 5}" for move in node.get("moves", [])}
        parts |= {key for key in ("records", "core", "rivals") if node.get(key)}
        parts |= {"factor"} if node["factor"]["entries"] else set()
    return parts


def random_problem(draw: random.Random, complement: bool = False):
    problem = Problem(random_graph(draw).write("graph.dimacs"), complement)
    return problem, *checker.in_units(problem.graph)


def compare_mutants(problem: Problem, certificate: Json, draw: random.Random, rounds: int) -> None:
    for mutant in mutants(draw, certificate, rounds):
        problem.compare_proofs(mutant)


def test_random_proofs_of_every_kind_prove_the_same_bound(seed=1):
    draw, seen = random.Random(seed), set()
    for count in range(120):
        problem, g, _ = random_problem(draw)
        certificate = certificate_of(problem.graph, random_proof(draw, g, 3, "reduce"))
        assert problem.compare_proofs(certificate)
        seen |= parts_of(certificate)
        if count < 6:
            compare_mutants(problem, certificate, draw, 1)
    assert seen == NODE_KINDS | STEP_NAMES | MOVES | {"records"}


@pytest.mark.parametrize("name", STEPS)
def test_a_step_has_the_same_condition_and_the_same_kernel(name, seed=1):
    """A leaf with no patches fits any graph, so only the step can be what is refused."""
    draw, outcomes = random.Random(f"{name} {seed}"), Counter()
    # A struction has no condition.
    wanted = Counter({True: 8, False: 0 if name == "struction" else 12})
    while not outcomes >= wanted:
        problem, g, _ = random_problem(draw)
        step = proposed_step(draw, g, name)
        kernel = kernel_after(g, step)
        if min(g.w.values()) == 0 or outcomes[bool(kernel)] >= wanted[bool(kernel)]:
            continue
        leaf = random_leaf(draw, kernel, "cover") if kernel else {"patches": {}}
        certificate = certificate_of(problem.graph, [{"reduce": step}, leaf])
        assert problem.compare_proofs(certificate) == bool(kernel)
        if kernel:
            keeps_theta = STEPS[name] in checker.THETA_STEPS
            assert problem.compare_proofs(certificate | {"kind": "theta"}) == keeps_theta
        outcomes[bool(kernel)] += 1


def test_random_proofs_about_cliques_allow_the_same_least_bound(seed=1):
    draw, seen = random.Random(seed), set()
    for count in range(40):
        problem, g, unit = random_problem(draw, complement=True)
        certificate = certificate_of(problem.graph, random_clique_proof(draw, g, unit))
        root = certificate["proof"][0]["cliques"]
        refused, accepted = -1, root["bound"]
        while accepted - refused > 1:
            root["bound"] = (refused + accepted) // 2
            is_proved = problem.proved(certificate) is not None
            refused, accepted = (refused, root["bound"]) if is_proved else (root["bound"], accepted)
        root["bound"] = refused
        assert not problem.compare_proofs(certificate)
        root["bound"] = accepted
        assert problem.compare_proofs(certificate)
        seen |= parts_of(certificate)
        if count < 3:
            compare_mutants(problem, certificate, draw, 1)
    assert seen >= {"cliques", "core", "rivals"}


@pytest.mark.parametrize(
    ("graph", "task", "needed"),
    [
        ("gnp 66 0.5", "solve --no-reductions", "records"),
        ("gnp 66 0.4 --max-weight=20", "solve --no-reductions", "records"),
        ("paley 29", "solve --no-reductions", "move 1"),
        ("triangulated-grid 6", "solve", "reduce"),
        ("paley 17 --max-weight=3", "solve --no-reductions --method=patches", "patches"),
        ("paley 13", "solve --method=vfa", "dual"),
        ("gnp 14 0.4 --max-weight=9", "theta --no-reductions", "dual"),
        ("paley 13", "theta --solver=low-rank", "factor"),
    ],
)
def test_the_certificates_of_the_solver_and_their_mutants(graph, task, needed, seed=1):
    run("generate", *graph.split(), "--output", "graph.dimacs")
    result(*task.split(), "graph.dimacs", "--threads=1", "--certificate", "proof.json")
    problem, certificate = Problem(Path("graph.dimacs")), json.loads(Path("proof.json").read_text())
    assert needed in parts_of(certificate)
    assert problem.is_valid(certificate)
    compare_mutants(problem, certificate, random.Random(seed), 1)
    if needed == "records":
        tree = certificate["proof"][-1]["tree"]
        draw, (text,) = random.Random(seed), tree["records"]
        for _ in range(30):
            tree["records"] = [with_a_changed_byte(draw, text)]
            problem.compare_proofs(certificate)


@pytest.mark.parametrize("name", ["reductions.json", "lanczos.json", "theta-low-rank.json.gz"])
def test_format_1_and_its_mutants(name, seed=1):
    problem = Problem(STORED / "format-1" / "graph.dimacs")
    certificate = json.loads(checker.read(STORED / "format-1" / name))
    assert problem.is_valid(certificate)
    if not name.startswith("theta"):
        compare_mutants(problem, certificate, random.Random(seed), 1)
