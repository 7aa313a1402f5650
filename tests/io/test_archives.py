"""Zip and tar as Python's own writers make them, their limits, and the limits on reading time."""

import gzip
import io
import os
import signal
import tarfile
import zipfile
from pathlib import Path

import pytest

from helpers.program import command, cycle, heavy, json_lines, refusal, result, run, started

CYCLE = cycle(5).dimacs().encode()


class Pipe(io.BytesIO):
    """A zip that is written here has its sizes after each member."""

    def seek(self, *_):
        raise OSError


def zipped(members, method=zipfile.ZIP_DEFLATED, sink=io.BytesIO, zip64=False):
    target = sink()
    with zipfile.ZipFile(target, "w", method) as archive:
        for name, content in members.items():
            with archive.open(name, "w", force_zip64=zip64) as member:
                member.write(content)
    return target.getvalue()


def tarred(members, mode="w", style=tarfile.PAX_FORMAT):
    target = io.BytesIO()
    with tarfile.open(fileobj=target, mode=mode, format=style) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            entry.type = tarfile.DIRTYPE if name.endswith("/") else tarfile.REGTYPE
            archive.addfile(entry, io.BytesIO(content))
    return target.getvalue()


def saved(content):
    Path("packed").write_bytes(content)
    return "packed"


WITH_OTHERS = {"g/": b"", "g/README": b"a b\n", "g/._g": b"\0", "g/g": CYCLE, "g/meta.g": b"c d\n"}
ARCHIVES = {
    **{
        f"zip-{method}-{sink.__name__}-{zip64}": zipped(WITH_OTHERS, method, sink, zip64)
        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2)
        for sink in (io.BytesIO, Pipe)
        for zip64 in (False, True)
    },
    **{mode: tarred(WITH_OTHERS, mode) for mode in ("w", "w:gz", "w:bz2", "w:xz")},
    "long-pax": tarred({"x" * 120 + "/README": b"a b\n", "g": CYCLE}),
    "long-gnu": tarred({"x" * 120 + "/README": b"a b\n", "g": CYCLE}, style=tarfile.GNU_FORMAT),
    "gzip-in-tar": tarred({"g.gz": gzip.compress(CYCLE)}),
}


@pytest.mark.parametrize("kind", ARCHIVES)
def test_the_one_graph_of_an_archive_is_read_and_nothing_is_unpacked(kind):
    assert result("info", saved(ARCHIVES[kind]))["graph"]["edges"] == 5
    assert list(Path().iterdir()) == [Path("packed")]


def test_the_name_of_the_member_is_the_hint():
    assert result("info", saved(zipped({"g.adjlist": b"a b c\n"})))["graph"]["edges"] == 2


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_with_two_graphs_or_none_or_no_end_is_refused(pack):
    assert "both 'a' and 'b'" in refusal("info", saved(pack({"a": CYCLE, "b": CYCLE})))
    assert "no graph file" in refusal("info", saved(pack({"README": CYCLE})))
    whole = pack({"a": b"".join(b"%d %d\n" % (v, v + 1) for v in range(1000))})
    assert "cut short" in refusal("info", saved(whole[: len(whole) // 2]))


def test_a_bad_checksum_and_a_spreadsheet_are_refused():
    stored = zipped({"a": CYCLE}, zipfile.ZIP_STORED)
    assert "checksum" in refusal("info", saved(stored.replace(b"e 1 2", b"e 1 3")))
    assert "as CSV" in refusal("info", saved(zipped({"[Content_Types].xml": b"<a/>"})))


def test_an_archive_past_a_limit_is_refused():
    nested = CYCLE
    for _ in range(5):
        nested = zipped({"a": nested})
    assert "4 layers" in refusal("info", saved(nested), code=3)
    many = zipped({f".{i}": b"" for i in range(1001)})
    assert "1000 members" in refusal("info", saved(many), code=3)
    huge = tarfile.TarInfo("g")
    huge.size = 1 << 40
    assert "64 GiB" in refusal("info", saved(huge.tobuf(tarfile.GNU_FORMAT)), code=3)


@heavy
def test_data_that_unpacks_without_end_is_refused():
    comments = gzip.compress((b"c" + b" x" * 2047 + b"\n") * 1024)
    twice = gzip.compress(gzip.compress(CYCLE) + comments * 10_000, compresslevel=1)
    assert "times its size" in refusal("info", saved(gzip.compress(twice)), code=3)


@pytest.mark.parametrize("stalled", ["graph", "weights"])
def test_the_time_limit_ends_a_reading_that_stalls(stalled):
    os.mkfifo("silent")
    files = ["silent"] if stalled == "graph" else [cycle(5).write("g"), "--weights", "silent"]
    assert "time limit" in refusal("solve", *files, "--time-limit", 0.1, code=3)


@pytest.mark.parametrize("arguments", [["solve"], ["batch", "--results", "results.jsonl"]])
def test_a_signal_ends_a_reading_that_stalls(arguments):
    os.mkfifo("silent")
    with started(command(*arguments, "silent")) as process, Path("silent").open("wb"):
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130


def test_a_header_counts_what_the_run_needs():
    Path("g").write_text("p edge 20000000 7\n")
    message = refusal("solve", "g", "--memory-limit", "2G", code=3)
    assert "20000000 vertices and 7 edges" in message


def test_a_batch_takes_json_graphs_and_runs_again_for_other_reading_options():
    Path("in").mkdir()
    Path("in/g.json").write_text('{"nodes": [{"id": 1}], "links": []}')
    run("solve", "in/g.json", "--certificate", "in/proof.json")
    Path("in/g.zip").write_bytes(zipped({"g": CYCLE}))
    run("batch", "in", "--results", "all.jsonl")
    assert sorted(line["weight"] for line in json_lines(Path("all.jsonl").read_text())) == [1, 2]

    Path("t.csv").write_text("p,q,r,s\na,b,c,1\nb,c,a,2\nb,d,a,3\n")
    for flags, edges in [
        (["--columns", "p,q"], 3),
        (["--columns", "p,r"], 2),
        (["--columns", "p,q", "--edge-if", "s>2"], 1),
        (["--columns", "p,q", "--edge-if", "s>=2"], 2),
        (["--columns", "s", "--radius", "0"], 0),
        (["--columns", "s", "--radius", "1"], 2),
    ]:
        run("batch", "t.csv", "--results", "t.jsonl", *flags)
        assert json_lines(Path("t.jsonl").read_text())[-1]["graph"]["edges"] == edges
