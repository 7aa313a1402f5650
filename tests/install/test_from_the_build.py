"""Installs and packs what is already built."""

import gzip
import re
import subprocess
from pathlib import Path

import pytest
from routes import check_cmake_project, check_program

from helpers.project import BUILD, ROOT, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved since."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_the_installed_program_solves_a_graph(prefix):
    check_program(prefix / "bin" / "thetaset")


def test_a_project_finds_the_package_and_solves_a_graph(prefix):
    check_cmake_project("find_package", f"-DCMAKE_PREFIX_PATH={prefix}")


def test_the_headers_need_only_the_standard_library(prefix):
    headers = list((prefix / "include" / "thetaset").iterdir())
    included = {
        name for header in headers for name in re.findall(r"#include .(.*).", header.read_text())
    }
    ours = {f"thetaset/{header.name}" for header in headers}
    assert "thetaset/graph.hpp" in included
    assert [name for name in included - ours if not re.fullmatch("[a-z_]+", name)] == []


def test_the_library_exports_its_own_names_and_no_others(prefix):
    library = next(prefix.glob("**/libthetaset.so"))
    names = run("nm", "--demangle", "--defined-only", "--dynamic", "-j", library).splitlines()
    assert [name for name in names if "thetaset::" not in name] == []
    assert sum(name.startswith("thetaset::Graph::with_weights(") for name in names) == 2


def test_the_man_page_has_every_command_and_option(prefix):
    source = gzip.decompress((prefix / "share/man/man1/thetaset.1.gz").read_bytes())
    groff = ["groff", "-k", "-man", "-ww", "-Tutf8", "-P-cbou"]
    page = subprocess.run(groff, input=source, capture_output=True, check=True)
    assert page.stderr == b""
    words = set(re.findall(r"[-\w]+", page.stdout.decode()))
    for command in [
        "solve",
        "theta",
        "verify",
        "enumerate",
        "batch",
        "info",
        "convert",
        "generate",
    ]:
        text = run("thetaset", command, "--help")
        assert {command, *re.findall(r"--[-\w]+", text)} <= words
        assert text.splitlines()[-1].startswith(f"  thetaset {command} ")


def test_the_citation_names_this_version():
    version = run("thetaset", "--version").split()[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_the_debian_package_solves_a_graph_and_names_its_libraries():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    (package,) = Path().glob("thetaset_*.deb")
    run("dpkg-deb", "--extract", package, "root")
    check_program(Path("root/usr/bin/thetaset"))
    for part in ("thetaset.1.gz", "libthetaset.so", "thetaset-config.cmake", "copyright"):
        assert list(Path("root/usr").rglob(part))
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert "libtbb" in depends
    assert "mpi" not in depends
