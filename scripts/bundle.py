"""Turns a wheel that needs the system's libraries into a self-contained wheel and an archive.

    bundle.py WHEEL BUILD-FOLDER OUTPUT-FOLDER

The libraries and their licence notices are found from what was compiled and linked, so a new
dependency needs no change here. scripts/package runs this.
"""

import importlib.metadata
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# The C library is the one thing that comes from the user's system.
C_LIBRARY = re.compile(r"(libc|libm|libmvec|libdl|librt|libpthread|libresolv|ld-linux.*)\.so\..*")
# Their headers are interfaces to what the user's system has.
NOT_SHIPPED = re.compile(r"glibc|linux|python3.*")

INDEX_OPENING = """\
thetaset is under the MIT licence. This build contains code of the projects below, or loads it from
shared libraries that you may replace. Each line names the Debian source package and its
version, which `apt-get source NAME=VERSION` fetches. The file of the same name holds its notice,
and common-licenses holds the texts to which the notices refer.

"""


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def shared_libraries(binary: Path) -> set[Path]:
    """All that it loads, directly or not, except the C library."""
    listing = run("ldd", binary)
    if "not found" in listing:
        sys.exit(f"{binary.name} needs a library that is missing:\n{listing}")
    paths = map(Path, re.findall(r"=> (/.*) \(0x", listing))
    return {path for path in paths if not C_LIBRARY.fullmatch(path.name)}


def system_headers(build: Path) -> set[Path]:
    """Code is compiled in from these, or linked in from the archives that go with them."""
    lines = run("ninja", "-C", build, "-t", "deps").splitlines()
    paths = ((build / name).resolve() for name in {line.strip() for line in lines} if name)
    return {path for path in paths if path.is_relative_to("/usr/include")}


def owning_packages(files: Iterable[Path]) -> set[str]:
    """The Debian packages that hold these files, each of which must have one."""
    # Where /lib leads to /usr/lib, dpkg knows a file by only one of its two names.
    names = {str(file.resolve()).removeprefix("/usr") for file in files}
    owners: dict[str, str] = {}
    for listing in Path("/var/lib/dpkg/info").glob("*.list"):
        held = (line.removeprefix("/usr") for line in listing.read_text("utf-8").splitlines())
        owners.update(dict.fromkeys(names.intersection(held), listing.stem))
    if unknown := names - owners.keys():
        sys.exit(f"No Debian package holds {min(unknown)}, so its licence notice is unknown.")
    return set(owners.values())


def write_notices(packages: Iterable[str], folder: Path) -> None:
    (folder / "common-licenses").mkdir(parents=True)
    sources = set()
    query = "--showformat=${Package} ${source:Package} ${source:Version}\n"
    for line in run("dpkg-query", "--show", query, *sorted(packages)).splitlines():
        package, source, version = line.split()
        if NOT_SHIPPED.fullmatch(source):
            continue
        sources.add(f"{source}={version}\n")
        notice = Path(f"/usr/share/doc/{package}/copyright").read_text("utf-8")
        (folder / source).write_text(notice, "utf-8")
        for licence in Path("/usr/share/common-licenses").iterdir():
            if str(licence) in notice:
                shutil.copy(licence, folder / "common-licenses")
    (folder / "README").write_text(INDEX_OPENING + "".join(sorted(sources)), "utf-8")


def pybind11_licence() -> Path:
    files = importlib.metadata.files("pybind11") or []
    return next(Path(file.locate()) for file in files if file.name == "LICENSE")


def write_wheel(unpacked: Path, notices: Path, output: Path) -> None:
    (licences,) = unpacked.glob("*.dist-info/licenses")
    shutil.copytree(notices, licences / "third-party")
    shutil.copy(pybind11_licence(), licences / "LICENSE-pybind11")
    with tempfile.TemporaryDirectory() as folder:
        run("wheel", "pack", unpacked, "--dest-dir", folder)
        run("auditwheel", "repair", *Path(folder).iterdir(), "--wheel-dir", output)


def write_archive(program: Path, notices: Path, folder: Path, output: Path) -> None:
    for part, files in (("bin", {program}), ("lib", shared_libraries(program))):
        (folder / part).mkdir(parents=True)
        for file in files:
            copy = shutil.copy(file, folder / part)
            # Unlike a RUNPATH, an RPATH comes before the user's LD_LIBRARY_PATH.
            run("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/../lib", copy)
    shutil.copytree(notices, folder / "third-party")
    for name in ("LICENSE", "README.md", "CITATION.cff"):
        shutil.copy(ROOT / name, folder)
    for name in ("docs", "examples"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    with tarfile.open(output / f"{folder.name}.tar.gz", "w:gz", compresslevel=6) as archive:
        archive.add(folder, folder.name, filter=without_owner)


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def main(wheel: Path, build: Path, output: Path) -> None:
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        run("wheel", "unpack", wheel, "--dest", work)
        (unpacked,) = work.iterdir()
        program = unpacked / "thetaset" / "bin" / "thetaset"
        (module,) = unpacked.glob("thetaset/_core.*.so")

        notices = work / "notices"
        used = shared_libraries(program) | shared_libraries(module) | system_headers(build)
        write_notices(owning_packages(used), notices)
        archived = work / f"{unpacked.name}-linux-{platform.machine()}"
        write_archive(program, notices, archived, output)
        write_wheel(unpacked, notices, output)
    print(*sorted(output.glob(f"{unpacked.name}-*")), sep="\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
