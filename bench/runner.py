"""Runs thetaset and its peers, checks their answers, and remembers them."""

import hashlib
import json
import math
import os
import platform
import re
import shutil
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from .instances import Graph, Instance, write_graph
from .process import Command, Json, RunError, measure, output_of, usable_cores

FORMAT_VERSION = 1
PRINTED_PRECISION = 1e-9  # A bound and its verified twin may differ in their last printed digits.

UNREAD = re.compile(r"exit status 3: .*the time limit passed before the graph was read")
# The seconds, lower and upper of a row of --verbose.
PROGRESS_ROW = re.compile(r"^ *(\d+\.\d+) +\S+ +\d+ +\d+ +(\S+) +(\S+) ", re.MULTILINE)


class Runner:
    """A result is reused for the same graph, command, executable and hardware."""

    def __init__(
        self,
        program: Path,
        results: Path,
        scratch: Path,
        verifies: bool,
        baseline: Path | None = None,
    ) -> None:
        self.program = program
        self.baseline = baseline
        self.verifies = verifies
        self.faults: list[str] = []
        self.executables = {program}
        self.packages: set[str] = set()  # The peers in Python, with their versions.
        self._results = results
        self._scratch = scratch
        self._records = _read_records(results)
        self._current: tuple[str, Graph] | None = None

    def run(
        self,
        instance: Instance,
        executable: Path | str,
        arguments: Command,
        compute: Callable[[Graph], Json],
    ) -> Json:
        """The record of compute(graph); it has "error" if that failed, and is then not kept."""
        path = Path(shutil.which(executable) or executable)
        self.executables.add(path)
        words = " ".join(map(str, arguments))
        key = " | ".join([instance.identity(), words, digest(path), hardware()])
        if key not in self._records:
            print(f"{instance.name}: {path.name} {words}", file=sys.stderr)
            try:
                graph = self._graph(instance)
                sizes = {"vertices": len(graph.weights), "edges": len(graph.edges)}
                self._keep(key, {"name": instance.name} | sizes | compute(graph))
            except RunError as error:
                return {"error": f"{path.name} {words}: {error}"}
        return self._records[key]

    def thetaset(
        self, instance: Instance, *arguments: object, threads: int = 1, may_be_unread: bool = False
    ) -> Json:
        """The checked result of solve or theta. A failure is a fault, and gives an empty record.

        With may_be_unread, a limit that passes during the reading gives that record and no fault.
        """
        record = self._solve(self.program, instance, arguments, threads)
        if may_be_unread and UNREAD.search(record.get("error", "")):
            return {}
        return self.required(instance, record)

    def baseline_thetaset(self, instance: Instance, *arguments: object, threads: int = 1) -> Json:
        """The same of the baseline, if there is one. Its certificate is written but not read."""
        if self.baseline is None:
            return {}
        return self._solve(self.baseline, instance, arguments, threads, is_baseline=True)

    def required(self, instance: Instance, record: Json) -> Json:
        self.expect("error" not in record, instance, record.get("error", ""))
        return {} if "error" in record else record

    def expect(self, holds: bool, instance: Instance, fault: str) -> None:
        if not holds:
            self.faults.append(f"{instance.name}: {fault}")
            print(f"FAULT {self.faults[-1]}", file=sys.stderr)

    def _solve(
        self,
        program: Path,
        instance: Instance,
        arguments: Command,
        threads: int,
        is_baseline: bool = False,
    ) -> Json:
        command = [*arguments, "--threads", threads]
        label = [*command, *["--certificate"] * self.verifies, *["(baseline)"] * is_baseline]
        verifies = self.verifies and not is_baseline
        compute = partial(self._checked, [program, *command], threads, verifies)
        return self.run(instance, program, label, compute)

    def _checked(self, command: Command, threads: int, verifies: bool, graph: Graph) -> Json:
        certificate = self._scratch / "certificate.json"
        certificate.unlink(missing_ok=True)
        proof = ["--certificate", certificate] if self.verifies else []
        source = [graph.path, *["--complement"] * graph.complement]
        outcome = measure([*command, *source, "--json", *proof], self._scratch, threads)
        result: Json = json.loads(outcome.output)
        check_result(graph, result)
        if verifies:
            cores = min(threads, usable_cores())
            verify = [self.program, "verify", *source, certificate, "--json", "--threads", cores]
            start = time.perf_counter()
            check_verdict(result, json.loads(output_of(verify, (0, 1))))
            result["verify_seconds"] = time.perf_counter() - start
            result["certificate_bytes"] = certificate.stat().st_size
        kept = {
            name: value for name, value in result.items() if name not in ("set", "graph", "stages")
        }
        trace = [list(map(float, row)) for row in PROGRESS_ROW.findall(outcome.messages)]
        return kept | outcome.cost | {"trace": trace}

    def _graph(self, instance: Instance) -> Graph:
        if self._current is None or self._current[0] != instance.identity():
            self._current = None
            for stale in self._scratch.glob("graph.*"):  # The peers' copies of the last graph.
                stale.unlink()
            graph = write_graph(instance, self.program, self._scratch / "graph.dimacs")
            self._current = instance.identity(), graph
        return self._current[1]

    def _keep(self, key: str, record: Json) -> None:
        self._records[key] = record
        with self._results.open("a") as file:
            file.write(json.dumps({"version": FORMAT_VERSION, "key": key, "record": record}) + "\n")


def check_result(graph: Graph, result: Json) -> None:
    if "set" in result:
        if not math.isclose(graph.checked_weight(result["set"]), result["weight"]):
            raise RunError(f"the set does not weigh {result['weight']}")
        if result["weight"] > result["upper_bound"]:
            raise RunError("the set is heavier than the bound")
    elif result["lower"] > result["upper"]:
        raise RunError("the interval is empty")


def check_verdict(result: Json, verdict: Json) -> None:
    if not verdict["valid"]:
        raise RunError(f"the certificate was rejected: {verdict['reason']}")
    for name in ("lower", "upper", "upper_bound", "optimal"):
        if name not in result:
            continue
        sign = 1 if name.startswith("upper") else -1
        if sign * (verdict[name] - result[name]) > PRINTED_PRECISION * result[name]:
            raise RunError(f"{name} is {result[name]}, but {verdict[name]} in the certificate")


@cache
def digest(executable: Path) -> str:
    return hashlib.sha256(executable.read_bytes()).hexdigest()[:12]


@cache
def hardware() -> str:
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text() if cpu_info.exists() else "")
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB"


def _read_records(path: Path) -> dict[str, Json]:
    """Drops a last line that an interrupt cut short."""
    text = path.read_text() if path.exists() else ""
    whole = text[: text.rfind("\n") + 1]
    if whole != text:
        path.write_text(whole)
    lines = map(json.loads, whole.splitlines())
    return {line["key"]: line["record"] for line in lines if line["version"] == FORMAT_VERSION}
