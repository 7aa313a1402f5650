"""Where the project and its build lie, how to run a command, and the samples of the manual."""

import os
import re
import subprocess
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("THETASET_PROGRAM", ROOT / "build" / "thetaset")).resolve().parent
SHARED = Path(os.environ.get("THETASET_SHARED", ROOT.parent / "shared"))
GRAPHS = ROOT / "examples" / "graphs"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

FENCE = re.compile(r"^ *```(?P<kind>[^\n]*)\n(?P<code>.*?)^ *```$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Sample:
    kind: str
    code: str


def samples_of(page: Path) -> list[Sample]:
    matches = FENCE.finditer(page.read_text(encoding="utf-8"))
    return [Sample(match["kind"], textwrap.dedent(match["code"])) for match in matches]


def library_sample(kind: str, containing: str = "") -> str:
    """The first such sample of docs/library.md or docs/installing.md."""
    samples = samples_of(ROOT / "docs" / "library.md") + samples_of(ROOT / "docs" / "installing.md")
    return next(s.code for s in samples if s.kind == kind and containing in s.code)


def run(*command: object, expect: int = 0, **options: Any) -> str:
    """The standard output of a command, which must end with the exit code `expect`."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", **options
    )
    assert done.returncode == expect, f"{' '.join(words)}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def run_shell(code: str, **options: Any) -> str:
    return run("bash", "-e", "-o", "pipefail", "-c", code, **options)
