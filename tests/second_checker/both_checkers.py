"""Holds `thetaset verify`, examples/check_certificate.py and brute force against each other."""

import importlib.util
import json
import math
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path

from helpers.program import PATIENCE_SECONDS, Json, command
from helpers.project import ROOT

CHECKER = ROOT / "examples" / "check_certificate.py"
_spec = importlib.util.spec_from_file_location("check_certificate", CHECKER)
checker = sys.modules["check_certificate"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(checker)

# The program rounds each term of a bound on θ outwards, and the second checker only the sum.
THETA_ROUNDING = 1e-12


@dataclass
class Problem:
    path: Path
    complement: bool = False
    keep: tuple[int, ...] = ()
    exclude: tuple[int, ...] = ()

    @cached_property
    def graph(self):
        return checker.read_dimacs(self.path)

    @cached_property
    def alpha(self) -> Fraction:
        """By plain branching, on bit masks."""
        g = self.graph
        masks = [sum(1 << u for u in g.near[v]) for v in g.w]
        clashes = [~mask for mask in masks] if self.complement else masks

        @cache
        def best(free: int) -> Fraction:
            if not free:
                return Fraction(0)
            v, rest = (free & -free).bit_length() - 1, free & (free - 1)
            return max(best(rest), Fraction(g.w[v]) + best(rest & ~clashes[v]))

        free = (1 << len(masks)) - 1
        for v in self.keep:
            free &= ~clashes[v] & ~(1 << v)
        free &= ~sum(1 << v for v in self.exclude)
        return sum(Fraction(g.w[v]) for v in self.keep) + best(free)

    def flags(self) -> list[str]:
        flags = ["--complement"] * self.complement
        for name, vertices in (("keep", self.keep), ("exclude", self.exclude)):
            if vertices:
                Path(name).write_text("".join(f"{v + 1}\n" for v in vertices))
                flags += [f"--{name}", name]
        return flags

    def program_verdict(self, text: str) -> Json:
        Path("judged.json").write_text(text)
        line = command("verify", self.path, "judged.json", "--json", "--threads=1", *self.flags())
        done = subprocess.run(line, capture_output=True, timeout=PATIENCE_SECONDS)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout)

    def second_verdict(self, text: str) -> tuple[int, str]:
        return checker.verdict(self.graph, text.encode(), self.complement, self.keep, self.exclude)

    def is_valid(self, certificate: Json | str) -> bool:
        """The verdict, which must be that of both checkers. An accepted bound must be true."""
        text = certificate if isinstance(certificate, str) else json.dumps(certificate)
        first, (code, line) = self.program_verdict(text), self.second_verdict(text)
        assert code == (0 if first["valid"] else 1), f"{first}\n{line}\n{text[:3000]}"
        if first["valid"]:
            assert first.get("weight", 0) <= float(self.alpha)
            assert self.alpha <= self.proved(json.loads(text)) <= json.loads(text)["upper"]
        return first["valid"]

    def proved(self, certificate: Json) -> float | None:
        """The upper bound that the second checker finds, whatever is claimed."""
        code, line = self.second_verdict(json.dumps(certificate | {"upper": 1e308}))
        return float(line.split()[-1]) if code == 0 else None

    def compare_proofs(self, certificate: Json) -> bool:
        """Both must refuse the proof, or both must find that it proves the same bound."""
        upper = self.proved(certificate)
        if upper is None:
            return self.is_valid(certificate | {"upper": 1e308})
        slack = THETA_ROUNDING * upper * (certificate["kind"] == "theta")
        assert not self.is_valid(certificate | {"upper": math.nextafter(upper, -math.inf)})
        assert self.is_valid(certificate | {"upper": upper + slack})
        return True


def certificate_of(graph, proof: list[Json], **claims) -> Json:
    head = {"format": "thetaset-certificate", "version": 2, "kind": "solve"}
    nothing = {"lower": 0, "upper": 1e308, "set": []}
    return head | {"digest": checker.digest(graph)} | nothing | {"proof": proof} | claims
