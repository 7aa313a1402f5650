"""Runs the samples of README.md and docs/. Those of one page run in order, in one folder.

In a guide, each line of a `text` block must be one that the commands before it have printed.
"""

import os
import shutil
from pathlib import Path

import pytest

from helpers.project import BUILD, PAGES, ROOT, run, run_shell, samples_of

RUN_HERE = {"sh", "python", "cpp"}
RUN_BY_THE_INSTALL_TESTS = {"cmake", "sh install"}
NOT_CODE = {"text", "json"}


def without_scripts(code: str) -> str:
    """scripts/ builds and tests the project, so a test can only see that the script is there."""
    lines = code.splitlines()
    return "\n".join(
        f"test -x {line.split()[0]}" if line.startswith("scripts/") else line for line in lines
    )


def run_cpp(code: str) -> None:
    Path("sample.cpp").write_text(code, encoding="utf-8")
    flags = ["-std=c++20", "-Wall", "-Werror", f"-I{ROOT / 'include'}"]
    run("c++", *flags, "sample.cpp", f"-L{BUILD}", "-lthetaset", f"-Wl,-rpath,{BUILD}")
    run("./a.out")


@pytest.fixture
def like_the_root(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """A folder that looks like the project's root, so that samples may write files."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name in ("bench", "docs", "scripts"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / "build").symlink_to(BUILD)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OMPI_ALLOW_RUN_AS_ROOT", "1")
    monkeypatch.setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")
    monkeypatch.setenv("OMPI_MCA_rmaps_base_oversubscribe", "1")


@pytest.mark.parametrize("page", PAGES, ids=os.path.basename)
def test_no_sample_escapes_the_tests(page: Path) -> None:
    elsewhere = RUN_BY_THE_INSTALL_TESTS if page.name == "installing.md" else set()
    assert {sample.kind for sample in samples_of(page)} <= RUN_HERE | NOT_CODE | elsewhere


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(sample.kind in RUN_HERE for sample in samples_of(page))],
    ids=os.path.basename,
)
@pytest.mark.usefixtures("like_the_root")
def test_the_samples_run(page: Path) -> None:
    names: dict[str, object] = {}
    printed = ""
    for sample in samples_of(page):
        if sample.kind == "sh":
            printed = run_shell(without_scripts(sample.code))
        elif sample.kind == "text" and page.parent.name == "guides":
            assert set(sample.code.splitlines()) <= set(printed.splitlines()), printed
        elif sample.kind == "python":
            exec(compile(sample.code, f"a sample of {page.name}", "exec"), names)
        elif sample.kind == "cpp":
            run_cpp(sample.code)
