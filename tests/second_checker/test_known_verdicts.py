"""The second checker as a program, on certificates whose verdict is known beforehand."""

import base64
import json
import math
import sys
from pathlib import Path

import pytest
from both_checkers import CHECKER, Problem, certificate_of

from helpers import project
from helpers.program import PETERSEN, Graph, cycle, run

STORED = project.ROOT / "tests" / "certificate"


def check(*arguments: object, expect: int = 0) -> str:
    """With -I and -S, Python finds nothing but its standard library."""
    return project.run(sys.executable, "-I", "-S", CHECKER, *arguments, expect=expect)


def certify(task: str, graph: Path) -> dict:
    run(task, graph, "--no-reductions", "--certificate", "proof.json")
    return json.loads(Path("proof.json").read_text())


@pytest.mark.parametrize(
    ("arguments", "bounds"),
    [
        ("format-1/graph.dimacs format-1/cholesky.json", (73, 75)),
        ("format-1/graph.dimacs format-1/cover.json", (73, 81)),
        ("format-1/graph.dimacs format-1/search.json", (73, 73)),
        ("format-1/graph.dimacs format-1/theta.json", (70 + math.sqrt(13),) * 2),
        ("format-1/graph.dimacs format-2/structions.json", (73, 73)),
        ("format-2/mesh.dimacs.gz format-2/patches.json.gz", (189, 192)),
        ("format-2/dense.dimacs.gz format-2/records.json.gz", (19, 19)),
        ("format-2/sparse.dimacs.gz format-2/cliques.json.gz --complement", (3, 3)),
    ],
)
def test_stored_certificates_are_valid(arguments, bounds):
    graph, certificate, *flags = arguments.split()
    words = check(STORED / graph, STORED / certificate, *flags).replace(",", "").split()
    assert words[0] == "valid:"
    assert (float(words[2]), float(words[4])) == pytest.approx(bounds, rel=1e-9)


@pytest.mark.parametrize(("family", "n"), [("cycle", 5), ("paley", 29)])
def test_the_interval_holds_a_known_theta(family, n):
    run("generate", family, n, "--output", "graph.dimacs")
    certify("theta", Path("graph.dimacs"))
    words = check("graph.dimacs", "proof.json").replace(",", "").split()
    lower, upper = float(words[2]), float(words[4])
    assert upper * (1 - 1e-4) <= lower <= math.sqrt(n) <= upper


def test_the_certificate_in_the_manual_is_valid():
    samples = project.samples_of(project.ROOT / "docs" / "certificates.md")
    text = next(sample.code for sample in samples if sample.kind == "json")
    problem = Problem(cycle(5).write("cycle.dimacs"))
    assert problem.is_valid(text)
    assert problem.second_verdict(text) == (0, "valid: lower 2.0, upper 3.0")


def test_a_large_dual_gets_no_verdict():
    certify("theta", cycle(201).write("cycle.dimacs"))
    assert check("cycle.dimacs", "proof.json", expect=3).startswith("beyond this checker: a dual")


@pytest.mark.parametrize("text", ["1 2\n", "p edge 2 1\ne 1 3\n", "p edge 2 1\nn 1 nan\n"])
def test_a_graph_that_is_not_plain_dimacs_is_refused(text):
    Path("graph").write_text(text)
    assert not check("graph", STORED / "format-2" / "nested.json", expect=2)


def test_the_complement_is_another_problem():
    run("solve", PETERSEN, "--complement", "--certificate", "proof.json.xz")
    assert check(PETERSEN, "proof.json.xz", "--complement") == "valid: lower 2.0, upper 2.0\n"
    assert "another graph" in check(PETERSEN, "proof.json.xz", expect=1)


def lower_t(certificate):
    certificate["upper"] = certificate["proof"][2]["dual"]["t"] = 3.99


def lower_diagonal(certificate):
    certificate["proof"][2]["dual"]["diagonal"][3] *= 0.9


@pytest.mark.parametrize(
    ("task", "tamper"),
    [
        ("theta", lower_t),
        ("theta", lower_diagonal),
        ("theta", lambda certificate: certificate.update(upper=3.99)),
        ("theta", lambda certificate: certificate.update(lower=4.01)),
        ("theta", lambda certificate: certificate.update(upper=math.nan)),
        ("theta", lambda certificate: certificate.update(upper=math.inf)),
        ("solve", lambda certificate: certificate.update(upper=3)),
        ("solve", lambda certificate: certificate.update(set=[0, 1, 2, 3, 4], lower=5)),
        ("solve", lambda certificate: certificate.update(set=[0] * 4)),
        ("solve", lambda certificate: certificate.update(set=[True], lower=1)),
        ("solve", lambda certificate: certificate["proof"].pop()),
        ("solve", lambda certificate: certificate.update(digest="0" * 64)),
    ],
)
def test_both_reject_tampering(task, tamper):
    certificate = certify(task, PETERSEN)
    tamper(certificate)
    assert not Problem(PETERSEN).is_valid(certificate)


@pytest.mark.parametrize(
    "tamper", [lambda text: text[:-9], lambda text: text + "{}", lambda t: '{"upper":9,' + t[1:]]
)
def test_both_reject_a_malformed_file(tamper):
    assert not Problem(PETERSEN).is_valid(tamper(json.dumps(certify("solve", PETERSEN))))


def after(*steps, flows=()):
    """A leaf with no patches fits any kernel."""
    return [{"reduce": {"steps": steps, "flows": flows}}, {"patches": {}}]


def leaf_of(**keys):
    return [{"reduce": {}}, keys]


def tree_of(moves=(), records=()):
    text = [base64.b64encode(bytes(records)).decode()] if records else []
    return leaf_of(tree={"order": [0, 1, 2, 3, 4], "moves": moves, "records": text})


def cliques_of(**fields):
    return [{"cliques": {"order": [0, 1, 2, 3, 4], "bound": 9} | fields}]


PAIRS = {"cliques": [[0, 1], [2, 3], [4]], "amounts": [1, 1, 1]}
# A sound and a faulty proof about the path 0, 1, 2, 3, 4.
ONE_FAULT_APART = {
    "a list lacks a neighbour": (after(["heavy", 0, 1]), after(["heavy", 1, 0])),
    "a list repeats one": (after(["struction", 1, 2, 0]), after(["struction", 1, 0, 0])),
    "a vertex has left": (after(["heavy", 0, 1], ["fold", 3]), after(["fold", 1], ["fold", 1])),
    "a flow is off the edges": (
        after(["crown", 0, 1], flows=[1]),
        after(["crown", 0, 1, 0, 3], flows=[1, 0]),
    ),
    "a flow is left over": (
        after(["crown", 0, 1], flows=[1]),
        after(["crown", 0, 1], flows=[1, 1]),
    ),
    "no swap is listed": (after(["unconfined", 1, 0]), after(["unconfined", 1])),
    "a needed vertex is dropped": (tree_of([5 * 1 + 2, 0]), tree_of([5 * 0 + 2, 0])),
    "a descent is idle": (tree_of([5 * 1 + 2, 3, 0]), tree_of([3, 0])),
    "a new order is as long": (
        tree_of(records=[1, 1, 3]),
        tree_of(records=[0, 5, 0, 1, 2, 3, 4, 1, 1, 3]),
    ),
    "a group does not end": (tree_of(records=[2, 1, 2, 1, 1, 2]), tree_of(records=[1, 3, 2, 2, 1])),
    "the exponent is too large": (
        leaf_of(patches={"exponent": 125}),
        leaf_of(patches={"exponent": 126}),
    ),
    "the core is too large": (cliques_of(), [*cliques_of(core=6), {"patches": {}}]),
    "a problem has no vertex": (
        [*cliques_of(vertices=[4], rivals=[0]), {"patches": {}}],
        [*cliques_of(vertices=[5], rivals=[0]), {"patches": {}}],
    ),
    "cliques are not the root": (cliques_of(), [{"reduce": {}}, *cliques_of()]),
}


@pytest.mark.parametrize(("sound", "faulty"), ONE_FAULT_APART.values(), ids=ONE_FAULT_APART)
def test_both_find_a_single_fault(sound, faulty):
    path = Graph([1] * 5, cycle(5).edges[:-1]).write("path.dimacs")
    for proof in (sound, faulty):
        problem = Problem(path, complement="cliques" in proof[0])
        assert problem.compare_proofs(certificate_of(problem.graph, proof)) == (proof is sound)


@pytest.mark.parametrize(
    ("vertices", "is_valid"), [([0, 2], True), ([0, 1], False), ([0, 0], False)]
)
def test_a_set_bounds_theta_only_if_it_is_stable(vertices, is_valid):
    problem = Problem(cycle(5).write("cycle.dimacs"))
    proof = leaf_of(cover=PAIRS, set=vertices)
    assert problem.is_valid(certificate_of(problem.graph, proof, kind="theta", lower=2)) == is_valid


def wheel_with_patches():
    """A wheel, whose hub 5 weighs 3 and whose rim weighs 2 a vertex, with a leaf on the hub.

    The second patch gives the hub the share −1/2, and is worth 0. That leaves 7/2 for the hub in
    the first patch, which two rim vertices make worth 4. The leaf is in no patch, and adds its 1.
    """
    edges = [*cycle(5).edges, *((v, 6) for v in (1, 2, 3, 4, 5, 7))]
    problem = Problem(Graph([2, 2, 2, 2, 2, 3, 1], edges).write("wheel.dimacs"))
    leaf = {
        "patches": [[0, 1, 2, 3, 4, 5], [5, 0, 1]],
        "shares": [0, 0, 0, 0, 0, 0, -1, 0, 0],
        "exponent": -1,
    }
    proof = [{"reduce": {"steps": [], "flows": []}}, {"patches": leaf}]
    return problem, certificate_of(problem.graph, proof, lower=5, upper=5, set=[0, 2, 6]), leaf


def test_both_accept_patches():
    problem, certificate, _ = wheel_with_patches()
    assert problem.is_valid(certificate)
    assert problem.program_verdict(json.dumps(certificate))["optimal"]


@pytest.mark.parametrize(
    "tamper",
    [
        lambda certificate, _: certificate.update(upper=4, lower=4, set=[0, 2]),
        lambda certificate, _: certificate.update(kind="theta", lower=0, upper=9, set=[]),
        lambda _, leaf: leaf.update(exponent=1),
        lambda _, leaf: leaf.update(exponent=-126),
        lambda _, leaf: leaf.update(shares=[0, 0, 0, 0, 0, 0, -4, 0, 0]),
        lambda _, leaf: leaf.update(shares=[0, 0, 0, 0, 0, 0, 2, 0, 0]),
        lambda _, leaf: leaf.update(shares=[0, 0, 0, 0, 0, 0, -0.5, 0, 0]),
        lambda _, leaf: leaf["shares"].pop(),
        lambda _, leaf: leaf.update(patches=[[5, 0, 1], [0, 1, 2, 3, 4, 5]]),
        lambda _, leaf: leaf.update(patches=[[0, 1, 2, 3, 4, 5], [5, 0, 0]]),
        lambda _, leaf: leaf.update(patches=[[0, 1, 2, 3, 4, 5], [5, 0, 7]]),
        lambda _, leaf: leaf.update(patches=[[0, 1, 2, 3, 4, 5], [5, 0, -1]]),
        lambda _, leaf: leaf.update(patches=[[0, 1, 2, 3, 5], [5, 0, 1]], shares=[0] * 8),
    ],
)
def test_both_reject_tampered_patches(tamper):
    problem, certificate, leaf = wheel_with_patches()
    tamper(certificate, leaf)
    assert not problem.is_valid(certificate)
