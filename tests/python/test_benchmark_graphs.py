"""Wherever a run on a real graph is cut short, its certificate proves what it reported."""

import pytest

import thetaset
from helpers.project import SHARED

NAMES = [
    "gset/G14",
    "gset/G55",
    "dimacs10/uk.graph",
    "dimacs10/vt2010.mtx",
    "snap/ca-CondMat.txt",
    "snap/facebook_combined.txt",
]

pytestmark = pytest.mark.skipif(not (SHARED / "graphs").is_dir(), reason="no benchmark graphs")


@pytest.mark.parametrize("name", NAMES)
def test_a_result_verifies_with_its_reported_bounds(name, tmp_path):
    graph, path = thetaset.Graph(SHARED / "graphs" / name), tmp_path / "proof.json"
    for task, claims in (
        (thetaset.solve, ("weight", "upper_bound", "optimal", "proof")),
        (thetaset.theta, ("lower", "upper", "proof")),
    ):
        result = task(graph, certify=True, threads=1, time_limit=0.4)
        result.certificate.save(path)
        verdict = thetaset.verify(graph, path, threads=1)
        assert verdict
        for claim in claims:
            assert getattr(verdict, claim) == getattr(result, claim)
