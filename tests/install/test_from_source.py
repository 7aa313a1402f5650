"""The ways of installing that compile the project themselves. They use the last commit."""

import os
import sys
from pathlib import Path

import pytest
from routes import check_cmake_project, check_program

from helpers.project import ROOT, library_sample, run, run_shell

pytestmark = pytest.mark.rebuild


@pytest.fixture(autouse=True)
def shared_compiler_cache(tmp_path_factory, monkeypatch):
    """ccache sees through the folder of a clone, if that lies under its base."""
    base = tmp_path_factory.getbasetemp()
    monkeypatch.setenv("TMPDIR", str(base))
    monkeypatch.setenv("CCACHE_BASEDIR", str(base))


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", "--quiet", ROOT, "clone")
    return tmp_path / "clone"


@pytest.fixture
def venv(tmp_path, monkeypatch):
    run(sys.executable, "-m", "venv", "venv")
    monkeypatch.setenv("PATH", str(tmp_path / "venv" / "bin"), prepend=os.pathsep)
    return tmp_path / "venv"


def check_python_package(venv: Path) -> None:
    check_program(venv / "bin" / "thetaset")
    code = "import thetaset; print(thetaset.solve('graph.dimacs').set)"
    assert run(venv / "bin" / "python", "-c", code) == "[2, 4, 6]\n"
    (package,) = venv.glob("lib/*/site-packages/thetaset")
    assert (package / "py.typed").exists()
    assert (package / "_core.pyi").exists()


def test_pip_installs_from_a_checkout(clone, venv):
    run_shell(library_sample("sh install", "pip install"), cwd=clone)
    check_python_package(venv)


def test_a_wheel_works_without_its_checkout(clone, venv):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", clone)
    clone.rename("moved")
    run("pip", "install", *Path().glob("thetaset-*.whl"))
    check_python_package(venv)


def test_pip_installs_from_a_git_url(venv):
    run("pip", "install", f"git+{ROOT.as_uri()}")
    check_python_package(venv)


def test_the_manual_installs_and_packs_the_library(clone, tmp_path, monkeypatch):
    monkeypatch.setenv("DESTDIR", str(tmp_path / "root"))
    run_shell(library_sample("sh install", "cmake --install"), cwd=clone)
    monkeypatch.delenv("DESTDIR")
    run_shell(library_sample("sh install", "cpack"), cwd=clone)
    check_program(tmp_path / "root/usr/local/bin/thetaset")
    assert list(clone.glob("dist/thetaset_*.deb"))


def test_a_project_fetches_the_source_and_solves_a_graph():
    commit = run("git", "-C", ROOT, "rev-parse", "HEAD").strip()
    check_cmake_project(
        "FetchContent", f"-DTHETASET_URL={ROOT.as_uri()}", f"-DTHETASET_TAG={commit}"
    )
