"""Each architecture verifies the other's certificates. scripts/test-aarch64 runs these."""

import gzip
import json
from pathlib import Path

import pytest

from helpers.project import BUILD, ROOT, run

pytestmark = pytest.mark.aarch64

NATIVE = [BUILD / "thetaset"]
EMULATED = ["qemu-aarch64", ROOT / "build-aarch64" / "thetaset"]

# A family, a task, and a kind of node that its proof must hold.
CASES = [
    ("chordal 200 --max-weight 50", "solve", "reduce"),
    ("gnp 80 0.3 --max-weight 50", "solve", "tree"),
    ("triangulated-grid 30", "solve --method patches --no-reductions", "patches"),
    ("random 3000 9000", "solve --complement", "cliques"),
    ("gnp 60 0.3 --max-weight 50", "theta --solver interior-point", "dual"),
    ("gnp 100 0.5", "theta --solver dense", "dual"),
    ("torus 21", "theta --solver low-rank --tolerance 1e-3", "dual"),
]


@pytest.mark.parametrize(("family", "task", "node"), CASES)
@pytest.mark.parametrize("prover", [NATIVE, EMULATED], ids=["native", "aarch64"])
def test_a_certificate_verifies_on_both(prover, family, task, node):
    run(*prover, "generate", *family.split(), "--output", "graph.dimacs")
    claim = json.loads(
        run(*prover, *task.split(), "graph.dimacs", "--certificate", "proof.json.gz", "--json")
    )
    assert f'"{node}"' in gzip.decompress(Path("proof.json.gz").read_bytes()).decode()
    reading = [word for word in task.split() if word == "--complement"]
    for checker in (NATIVE, EMULATED):
        verdict = json.loads(
            run(*checker, "verify", "graph.dimacs", "proof.json.gz", *reading, "--json")
        )
        assert verdict["valid"]
        if "upper" in claim:
            assert verdict["upper"] == claim["upper"]
            assert verdict["lower"] == pytest.approx(claim["lower"], rel=1e-10)
        else:
            assert verdict["upper_bound"] == claim["upper_bound"]
            assert verdict["weight"] == claim["weight"]
