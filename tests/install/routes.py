"""What each way of installing must be able to do afterwards."""

import json
import shutil
from pathlib import Path

from helpers.project import GRAPHS, library_sample, run


def check_program(program: Path) -> None:
    shutil.copy(GRAPHS / "weighted-cycle.dimacs", "graph.dimacs")
    result = json.loads(run(program, "solve", "graph.dimacs", "--json"))
    assert (result["set"], result["upper_bound"]) == ([2, 4, 6], 10)


def check_cmake_project(containing: str, *definitions: str) -> None:
    """Builds and runs the first C++ sample of the manual, with one of its CMake samples."""
    Path("app").mkdir()
    Path("app/CMakeLists.txt").write_text(library_sample("cmake", containing))
    Path("app/main.cpp").write_text(library_sample("cpp"), encoding="utf-8")
    run("cmake", "-S", "app", "-B", "app/build", "-G", "Ninja", *definitions)
    run("cmake", "--build", "app/build")
    assert run("app/build/app") == library_sample("text", "weight")
