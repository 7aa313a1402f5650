"""The wheel and the archive of scripts/package, away from the libraries that they were built with.

scripts/test-install makes them, and runs these.
"""

import json
import os
import platform
import re
import shutil
import sys
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pytest

from helpers.project import ROOT, run

pytestmark = pytest.mark.package

PACKAGES = ROOT / "build" / "packages"
BESIDE_NUMPY = Path(__file__).with_name("beside_numpy.py")
IMPORT_ORDERS = [("numpy", "scipy.linalg", "thetaset"), ("thetaset", "scipy.linalg", "numpy")]
# Those that no base system has. Every one has zlib and the C++ library, which wheels may count on.
OUR_LIBRARIES = re.compile(r"lib(openblas|tbb|hwy|fmt|amd|pugixml|gomp|gfortran)[-.p]")


@pytest.fixture(scope="module")
def wheel() -> Path:
    (only,) = PACKAGES.glob("thetaset-*manylinux*.whl")
    return only


@pytest.fixture(scope="module")
def archive() -> Path:
    (only,) = PACKAGES.glob("thetaset-*.tar.gz")
    return only


@pytest.fixture(scope="module")
def site(wheel, tmp_path_factory) -> Path:
    """The wheel, installed outside any environment, as `pip install --user` also does."""
    folder = tmp_path_factory.mktemp("site")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder, wheel)
    return folder


def run_inside(root: Path, *command: object) -> str:
    """The loader finds a program's own folder through /proc, so that much is mounted."""
    (root / "proc").mkdir(exist_ok=True)
    alone = ["--map-root-user", "--mount", "--pid", "--fork", "--mount-proc", f"--root={root}"]
    return run(shutil.which("unshare"), *alone, *command, env={"PATH": "/usr/bin"})


def unpack(archive: Path, root: Path) -> Path:
    """Returns the program's path as seen from inside the root."""
    run("tar", "--extract", "--file", archive, "--directory", root)
    return Path("/", archive.name.removesuffix(".tar.gz"), "bin", "thetaset")


def check_command(thetaset: Callable[..., str]) -> None:
    """Uses the compressors, the patches, the threads and each solver of the SDP."""
    thetaset("generate", "triangulated-grid", 20, "--output", "mesh.dimacs.xz")
    thetaset("solve", "mesh.dimacs.xz", "--threads", 2, "--certificate", "mesh.json.gz")
    assert json.loads(thetaset("verify", "mesh.dimacs.xz", "mesh.json.gz", "--json"))["optimal"]
    thetaset("generate", "paley", 29, "--output", "paley.dimacs.zst")
    for solver in ("low-rank", "dense", "interior-point"):
        result = json.loads(thetaset("theta", "paley.dimacs.zst", "--solver", solver, "--json"))
        assert result["lower"] <= 29**0.5 <= result["upper"] <= result["lower"] * 1.0002


def check_loaded_libraries(listing: str, site: Path) -> None:
    paths = [Path(line) for line in listing.splitlines()]
    owners = sorted(path.parent.name for path in paths if "openblas" in path.name)
    assert owners == ["numpy.libs", "scipy.libs", "thetaset.libs"]
    strays = [p for p in paths if OUR_LIBRARIES.match(p.name) and p.parent.suffix != ".libs"]
    assert strays == []
    assert any(path.is_relative_to(site / "thetaset") for path in paths)


def test_the_archive_needs_only_the_c_library(archive, tmp_path):
    root = tmp_path / "root"
    listing = run("ldd", sys.executable) + run("ldd", shutil.which("awk"))
    for path in set(re.findall(r"/\S*/(?:ld-linux[^/ ]*|libc|libm)\.so\.\d", listing)):
        copy = root / path.lstrip("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    check_command(partial(run_inside, root, unpack(archive, root)))


def test_the_wheel_installs_the_command(site, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(site))
    check_command(partial(run, site / "bin" / "thetaset"))
    assert (site / "thetaset" / "py.typed").exists()


@pytest.mark.parametrize("order", IMPORT_ORDERS, ids=lambda order: f"{order[0]} first")
def test_three_copies_of_openblas_share_a_process(site, order, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(site))
    check_loaded_libraries(run(sys.executable, BESIDE_NUMPY, *order), site)


def test_both_carry_the_notices_of_linked_and_of_compiled_in_libraries(wheel, archive):
    linked = {"openblas", "onetbb", "highway", "suitesparse", "pugixml", "xz-utils"}
    compiled_in = {"cadical", "cli11", "eigen3", "nlohmann-json3", "spectra"}
    texts = {"Apache-2.0", "GPL-3", "LICENSE"}
    in_wheel = {Path(name).name for name in zipfile.ZipFile(wheel).namelist()}
    in_archive = {Path(name).name for name in run("tar", "--list", "--file", archive).split()}
    assert linked | compiled_in | texts <= in_archive
    assert linked | compiled_in | texts | {"LICENSE-pybind11"} <= in_wheel


@pytest.mark.bare_root
@pytest.mark.skipif(os.geteuid() != 0, reason="debootstrap needs root")
def test_both_work_on_a_bare_system(wheel, archive, tmp_path):
    root = tmp_path / "root"
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]
    run("debootstrap", "--variant=minbase", "--include=python3,python3-venv", release, root)
    assert [path for path in (root / "usr").rglob("lib*") if OUR_LIBRARIES.match(path.name)] == []
    inside = partial(run_inside, root)

    check_command(partial(inside, unpack(archive, root)))

    run(sys.executable, "-m", "pip", "download", "--dest", root / "wheels", wheel, "scipy")
    inside("python3", "-m", "venv", "/venv")
    inside("/venv/bin/pip", "install", "--no-index", "--find-links=/wheels", "thetaset", "scipy")
    check_command(partial(inside, "/venv/bin/thetaset"))
    shutil.copy(BESIDE_NUMPY, root)
    (site,) = (Path("/", path.relative_to(root)) for path in root.glob("venv/lib/*/site-packages"))
    for order in IMPORT_ORDERS:
        check_loaded_libraries(inside("/venv/bin/python", BESIDE_NUMPY.name, *order), site)
