"""Bad usage, bad input, and output that cannot be written."""

import os
import resource
from pathlib import Path

import pytest

from helpers.program import PETERSEN, Graph, cycle, hard_graph, json_lines, refusal, run


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "name a command"),
        ("slove g", "'slove' is not a command"),
        ("g", "`thetaset solve g`"),
        ("solve", "GRAPH is required"),
        ("solve g extra", "extra"),
        ("solve g --frobnicate", "--frobnicate"),
        ("theta g --method vfa", "--method"),
        ("solve g --method best", "--method: expected one of auto, vfa"),
        ("solve g --threads -1", "--threads: expected a whole number"),
        ("solve g --time-limit 5s", "--time-limit: expected a number"),
        ("solve g --time-limit -1", "time limit is -1"),
        ("solve g --memory-limit lots", "--memory-limit: expected a size"),
        ("theta g --tolerance 0", "tolerance is 0"),
        ("theta g --tolerance nan", "--tolerance: expected a finite number"),
        ("theta g --max-rank 0", "max rank is 0"),
        ("enumerate g --limit 0", "limit is 0"),
        ("info g --format xml", "there is no format 'xml'"),
        ("info g --weights g --unweighted", "contradict"),
        ("info absent", "absent: cannot be"),
        ("info -", "standard input: is empty"),
        ("solve g --initial-set pair", "pair: line 2: '2' is adjacent to '1'"),
        ("solve g --output g", "would destroy it"),
        ("solve g --output a --certificate ./a", "would destroy it"),
        ("solve g --output - --json", "cannot share standard output"),
        ("solve g --output - --certificate -", "cannot share standard output"),
        ("theta g --checkpoint -", "cannot be standard output"),
        ("theta g --checkpoint pair", "pair"),
        ("solve two.g6 --output a", "holds several graphs"),
        ("convert g a.png", "names no format"),
        ("convert g a.gml", "read but not written"),
        ("generate moebius 5", "moebius"),
        ("generate cycle", "N"),
        ("generate cycle five", "five"),
        ("batch g", "--results is required"),
    ],
)
def test_bad_usage_names_its_cause_and_changes_nothing(line: str, cause: str) -> None:
    files = {"g": cycle(5).dimacs(), "pair": "1\n2\n", "two.g6": "A_\nA?\n"}
    for name, content in files.items():
        Path(name).write_text(content)
    assert cause in refusal(*line.split())
    assert {path.name: path.read_text() for path in Path().iterdir()} == files


@pytest.mark.parametrize(
    ("text", "code", "cause"),
    [
        ("p edge 3 1\ne 0 1\n", 2, "g: line 2: vertex 0 does not exist"),
        ("p edge 9 3\ne 1 2\n", 2, "--lenient"),
        ("p edge 3 1099511627776\n", 3, "g: line 1"),
        ("p edge 2147483648 0\n", 3, "g: line 1"),
    ],
)
def test_a_bad_file_gets_its_exit_code(text: str, code: int, cause: str) -> None:
    Path("g").write_text(text)
    assert cause in refusal("solve", "g", "--json", "--quiet", code=code)


def test_a_complement_past_the_memory_limit_is_refused() -> None:
    options = ["--complement", "--memory-limit", "100M"]
    for task in (["theta"], ["solve", "--method", "vfa"]):
        assert "complement" in refusal(*task, "-", *options, input="p edge 50000 0\n", code=3)


@pytest.mark.parametrize("option", ["--output", "--certificate", "--checkpoint"])
@pytest.mark.parametrize("path", ["absent/file", "."])
def test_an_unwritable_path_is_reported_before_the_solve(option: str, path: str) -> None:
    message = refusal("solve", hard_graph().write("g"), "--time-limit", 1e6, option, path)
    assert f"{path}: cannot be written" in message


def test_a_full_disk_keeps_the_old_file_and_the_printed_result() -> None:
    def limit_file_size() -> None:
        # Half the set, and just room for the file in which LLVM's OpenMP registers itself.
        resource.setrlimit(resource.RLIMIT_FSIZE, (1024, 1024))

    Graph([1] * 500, []).write("g")
    Path("set").write_text("old")
    done = run("solve", "g", "-o", "set", "--json", code=3, preexec_fn=limit_file_size)
    assert "set: cannot be written" in done.stderr
    assert json_lines(done.stdout)[0]["weight"] == 500
    assert Path("set").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["g", "set"]


@pytest.mark.parametrize("line", [["solve"], ["enumerate"], ["convert", "-"]])
def test_a_full_or_closed_standard_output_is_an_error(line: list[str]) -> None:
    reader, writer = os.pipe()
    os.close(reader)
    for output in (writer, os.open("/dev/full", os.O_WRONLY)):
        message = refusal(line[0], PETERSEN, *line[1:], stdout=output, code=3)
        os.close(output)
        assert "standard output: cannot be written" in message
