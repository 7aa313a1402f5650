import itertools
import json
import math
import runpy
import sys
from pathlib import Path

import pytest

from helpers.project import GRAPHS, ROOT, run, samples_of

CHECKER = ROOT / "examples" / "check_certificate.py"
PETERSEN = GRAPHS / "petersen.dimacs"


def check(graph: Path, certificate: Path, expect: int = 0) -> str:
    return run(sys.executable, CHECKER, graph, certificate, expect=expect)


def certify(task: str, graph: Path, folder: Path) -> Path:
    path = folder / "proof.json"
    run("thetaset", task, graph, "--no-reductions", "--certificate", path)
    return path


@pytest.mark.parametrize(
    ("task", "parameters", "truth"),
    [
        ("theta", ["cycle", 5], math.sqrt(5)),
        ("theta", ["paley", 29], math.sqrt(29)),
        ("solve", ["cycle", 9], 4),
        ("solve", ["paley", 61], 5),
        ("solve", ["paley", 101], 5),
    ],
)
def test_the_numpy_checker_accepts_real_certificates(task, parameters, truth, tmp_path):
    graph = tmp_path / "graph.dimacs"
    run("thetaset", "generate", *parameters, "--output", graph)
    words = check(graph, certify(task, graph, tmp_path)).replace(",", "").split()
    assert words[0] == "valid:"
    assert [float(words[2]), float(words[4])] == pytest.approx([truth, truth], rel=1e-4)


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
        ("solve", lambda certificate: certificate.update(upper=3)),
        ("solve", lambda certificate: certificate.update(set=[0, 1, 2, 3, 4], lower=5)),
        ("solve", lambda certificate: certificate["proof"].pop()),
        ("solve", lambda certificate: certificate.update(digest="0" * 64)),
    ],
)
def test_both_checkers_reject_tampering(task, tamper, tmp_path):
    path = certify(task, PETERSEN, tmp_path)
    certificate = json.loads(path.read_text())
    tamper(certificate)
    path.write_text(json.dumps(certificate))
    assert check(PETERSEN, path, expect=1).startswith("not valid")
    run("thetaset", "verify", PETERSEN, path, expect=1)


def test_both_checkers_read_format_1(tmp_path):
    path = certify("solve", PETERSEN, tmp_path)
    certificate = json.loads(path.read_text())
    leaves = certificate.pop("proof")[2:]
    path.write_text(
        json.dumps({**certificate, "version": 1, "steps": [], "flows": [], "components": leaves})
    )
    assert check(PETERSEN, path) == "valid: lower 4.0, upper 4.0\n"
    assert json.loads(run("thetaset", "verify", PETERSEN, path, "--json"))["optimal"]


def test_the_certificate_in_the_manual_is_valid(tmp_path):
    samples = samples_of(ROOT / "docs" / "certificates.md")
    graph, path = tmp_path / "cycle.dimacs", tmp_path / "proof.json"
    path.write_text(next(sample.code for sample in samples if sample.kind == "json"))
    run("thetaset", "generate", "cycle", 5, "--output", graph)
    assert json.loads(run("thetaset", "verify", graph, path, "--json"))["upper_bound"] == 3
    assert check(graph, path) == "valid: lower 2.0, upper 3.0\n"


def write_patch_certificate(folder: Path, tamper=lambda certificate, leaf: None):
    """For a wheel, whose hub 5 weighs 3 and whose rim weighs 2 a vertex, with a leaf on the hub.

    The second patch gives the hub the share −1/2, and is worth 0. That leaves 7/2 for the hub in
    the first patch, which two rim vertices make worth 4. The leaf is in no patch, and adds its 1.
    """
    graph, path = folder / "wheel.dimacs", folder / "proof.json"
    edges = [*((v, (v + 1) % 5) for v in range(5)), *((v, 5) for v in (0, 1, 2, 3, 4, 6))]
    lines = [f"n {v} {weight}" for v, weight in enumerate([2, 2, 2, 2, 2, 3, 1], 1)]
    lines += [f"e {u + 1} {v + 1}" for u, v in edges]
    graph.write_text("\n".join(["p edge 7 11", *lines, ""]))
    checker = runpy.run_path(str(CHECKER))
    leaf = {
        "patches": [[0, 1, 2, 3, 4, 5], [5, 0, 1]],
        "shares": [0, 0, 0, 0, 0, 0, -1, 0, 0],
        "exponent": -1,
    }
    certificate = {
        "format": "thetaset-certificate",
        "version": 2,
        "kind": "solve",
        "digest": checker["digest"](checker["read_dimacs"](graph)),
        "lower": 5,
        "upper": 5,
        "set": [0, 2, 6],
        "proof": [{"reduce": {"steps": [], "flows": []}}, {"patches": leaf}],
    }
    tamper(certificate, leaf)
    path.write_text(json.dumps(certificate))
    return graph, path


def test_both_checkers_accept_patches(tmp_path):
    graph, path = write_patch_certificate(tmp_path)
    assert check(graph, path) == "valid: lower 5.0, upper 5.0\n"
    assert json.loads(run("thetaset", "verify", graph, path, "--json"))["optimal"]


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
def test_both_checkers_reject_tampered_patches(tamper, tmp_path):
    graph, path = write_patch_certificate(tmp_path, tamper)
    assert check(graph, path, expect=1).startswith("not valid")
    run("thetaset", "verify", graph, path, expect=1)


def test_the_map_has_one_label_a_town_and_none_overlap():
    example = runpy.run_path(str(ROOT / "examples" / "map_labels.py"))
    labels, result = example["place_labels"](example["invent_towns"](150))
    assert len({label.town for label in labels}) == len(labels) > 50
    assert result.weight == sum(label.town.importance for label in labels)
    for a, b in itertools.combinations(labels, 2):
        width = min(a.right, b.right) - max(a.left, b.left)
        height = min(a.top, b.top) - max(a.bottom, b.bottom)
        assert min(width, height) <= 0
