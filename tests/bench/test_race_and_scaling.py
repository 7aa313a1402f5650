"""The suites race and scaling. Scripts written here stand in for CHILS and for a slow reading."""

import json

import pytest
from stand_ins import write_script

from bench import scaling_suite
from bench.__main__ import choose_instances, make_parser
from bench.instances import generated
from bench.runner import Runner
from helpers.program import PROGRAM

UNREAD = "the time limit passed before the graph was read"


def rows_of(report):
    lines = [line[2:-2].split(" | ") for line in report.splitlines() if line.startswith("| ")]
    return [dict(zip(lines[0], cells, strict=True)) for cells in lines[2:]]


def notes_of(report):
    return [line[2:] for line in report.splitlines() if line.startswith("- ")]


def chosen(*words):
    return choose_instances(words[0], make_parser().parse_args(map(str, words)))


def test_the_race_leads_with_the_lightest_set_against_chils(bench, tmp_path):
    write_script(tmp_path / "CHILS", 'echo 1 3 > "$4"')
    report = bench("race", "--generate", "cycle 9", "cycle 5", "--baseline", PROGRAM)
    rows = rows_of(report)
    assert [row["graph"] for row in rows] == ["cycle 5", "cycle 9"]
    assert [rows[1][f"set / CHILS at {limit} s"] for limit in (1, 3, 10)] == ["2"] * 3
    assert rows[1]["baseline set at 3 s"] == "4"
    assert notes_of(report)[0] == "Worst set at 1 s: 1 of CHILS's (cycle 5)."
    assert notes_of(report)[1].startswith("Worst gap at 1 s: 0%")


def test_without_chils_the_race_leads_with_the_widest_gap(bench):
    graphs = ["cycle 4", "gnp 300 0.3"]
    report = bench("race", "--generate", *graphs, "--time-limit", 0.3, "--peers")
    assert [row["graph"] for row in rows_of(report)] == graphs[::-1]
    assert notes_of(report)[0].endswith("(gnp 300 0.3).")
    assert "at 1 s" not in report


def test_chils_gets_whole_weights_in_a_file_that_is_written_once(bench, tmp_path):
    folder, seen = tmp_path / "graphs", tmp_path / "seen"
    folder.mkdir()
    (folder / "path.dimacs").write_text("p edge 3 2\nn 1 2.25\nn 2 3\nn 3 4.75\ne 1 2\ne 2 3\n")
    write_script(tmp_path / "CHILS", f'cat "$2" > {seen}; echo read >> "$2"; echo 1 3 > "$4"')
    bench("race", "--graphs", folder, "--all-files")
    assert seen.read_text().splitlines() == ["3 2 10", "2 2", "3 1 3", "5 2", "read", "read"]


@pytest.mark.parametrize(
    ("message", "may_be_unread", "faults"),
    [(UNREAD, True, 0), (UNREAD, False, 1), ("memory ran out", True, 1)],
)
def test_only_a_late_reading_is_no_fault(tmp_path, message, may_be_unread, faults):
    code = f'[ "$1" = solve ] || exec {PROGRAM} "$@"\necho "{message}" >&2; exit 3'
    program = write_script(tmp_path / "late", code)
    runner = Runner(program, tmp_path / "results.jsonl", tmp_path, verifies=True)
    assert runner.thetaset(generated("cycle 5"), "solve", may_be_unread=may_be_unread) == {}
    assert len(runner.faults) == faults


def test_a_run_without_an_answer_is_the_worst_row(bench, monkeypatch):
    def attempt(self, instance, *arguments, **options):
        return {} if instance.name == "cycle 9" else solve(self, instance, *arguments, **options)

    solve = Runner.thetaset
    monkeypatch.setattr(Runner, "thetaset", attempt)
    report = bench("race", "--generate", "cycle 5", "cycle 9", "--peers")
    assert [row["set at 1 s"] for row in rows_of(report)] == ["no answer", "2"]
    assert notes_of(report)[0] == "Worst set and gap at 1 s: no answer (cycle 9)."


def test_the_race_adds_the_rows_of_its_table_that_are_in_the_folder(tmp_path):
    (tmp_path / "labels").mkdir()
    (tmp_path / "labels/CH-6.graph").touch()
    public, *others = chosen("race", "--graphs", tmp_path)
    assert (public.name, public.reference["chils"]) == ("CH-6.graph", "8036")
    assert others == chosen("race")


def test_each_task_of_scaling_has_its_own_default_graphs():
    solve, theta = (chosen("scaling", "--task", task) for task in ("solve", "theta"))
    assert {i.source[1] for i in solve} == {"mesh", "discs", "road", "hyperbolic"}
    assert {i.source[1] for i in theta} == {"triangulated-grid"}
    assert chosen("scaling") == solve + theta


@pytest.mark.parametrize(
    ("asked", "counts"), [([], [1, 2]), ([1], [1, 2]), ([4], [1, 4]), ([4, 2, 1], [1, 2, 4])]
)
def test_scaling_always_times_one_thread(asked, counts):
    assert scaling_suite.thread_counts(asked) == counts


def test_scaling_predicts_beyond_the_cores_and_times_only_within_them(bench, tmp_path, monkeypatch):
    monkeypatch.setattr(scaling_suite, "usable_cores", lambda: 2)
    counts = ["--threads", 1, 2, 8, "--predict", 8]
    report = bench("scaling", "--generate", "triangulated-grid 12", *counts, "--time-limit", 100)
    solve, theta = rows_of(report)
    assert (solve["status"], theta["status"]) == ("optimal", "converged")
    assert (bool(solve["shuffled s"]), bool(theta["shuffled s"])) == (False, True)
    assert all(row["speed-up on 2"] and row["predicted on 8"] for row in (solve, theta))
    assert "8 threads s" not in solve
    assert "Not timed, for want of cores: 8 threads." in notes_of(report)
    keys = [json.loads(line)["key"] for line in (tmp_path / "scaling.jsonl").open()]
    assert [key for key in keys if "--time-limit" not in key] == [
        key for key in keys if "--measure-work" in key
    ]


def test_scaling_says_what_was_not_proved_and_predicts_nothing_for_it(bench):
    report = bench("scaling", "--task", "solve", "--generate", "gnp 300 0.3", "--time-limit", 0.3)
    (row,) = rows_of(report)
    assert row["status"].startswith("not proved")
    assert not any(column.startswith(("speed-up", "predicted")) for column in row)
