"""Runs a second thetaset program, such as the last release, beside the one under test."""

from dataclasses import dataclass, field

from .instances import Instance
from .process import Json
from .report import Table, cell, exact, upper_bound
from .runner import Runner

SLOWER_RATIO = 1.1


@dataclass
class Baseline:
    """Collects the pairs of runs of one method. Without --baseline it does nothing."""

    runner: Runner
    threads: int
    label: str = "baseline"
    _pairs: Table = field(default_factory=Table)

    def run(self, instance: Instance, ours: Json, *arguments: str) -> Json:
        """The baseline's record for the same arguments; empty if there is none."""
        theirs = self.runner.baseline_thetaset(instance, *arguments, threads=self.threads)
        if "error" in theirs:
            self._pairs.notes.append(f"{instance.name}, {self.label}: {theirs['error']}")
            return {}
        if ours and theirs:
            self._check(instance, ours, theirs)
            self._pairs.rows.append({"graph": instance.name, "ours": ours, "theirs": theirs})
        return theirs

    def cells(self, theirs: Json) -> Json:
        return {
            self.label: exact(theirs.get("weight")),
            f"{self.label} bound": upper_bound(theirs["upper_bound"]) if theirs else None,
            f"{self.label} s": theirs.get("seconds"),
        }

    def notes(self) -> list[str]:
        rows = self._pairs.rows
        if not rows:
            return self._pairs.notes
        ours, theirs = (sum(row[side]["seconds"] for row in rows) for side in ("ours", "theirs"))
        summary = (
            f"Against the {self.label}, in {len(rows)} runs: "
            f"the set is {self._changes('weight', 1)}; "
            f"the bound is {self._changes('upper_bound', -1)}; "
            f"the total time is {ours / theirs:.3g} times the baseline's."
        )
        return [*self._pairs.notes, summary]

    def _check(self, instance: Instance, ours: Json, theirs: Json) -> None:
        holds = theirs["weight"] <= ours["upper_bound"]
        self.runner.expect(holds, instance, "the baseline's set beats the bound")

    def _changes(self, quantity: str, sign: int) -> str:
        gains = [
            (sign * (row["ours"][quantity] - row["theirs"][quantity]), row["graph"])
            for row in self._pairs.rows
        ]
        worse = [f"{graph} by {-gain:g}" for gain, graph in gains if gain < 0]
        names = f" ({', '.join(worse)})" if worse else ""
        return f"worse in {len(worse)}{names} and better in {sum(gain > 0 for gain, _ in gains)}"


class ThetaBaseline(Baseline):
    """For runs of theta, which go to the same width and so differ in their time."""

    def compare(self, instance: Instance, ours: Json, *arguments: str) -> Json:
        """Runs the baseline, and gives its cells."""
        theirs = self.run(instance, ours, *arguments)
        if not (ours and theirs):
            return {}
        return {
            f"{self.label} s": theirs["seconds"],
            f"s / {self.label} s": ours["seconds"] / theirs["seconds"],
        }

    def notes(self) -> list[str]:
        pairs = self._pairs.rows
        if not pairs:
            return self._pairs.notes
        own = f"{self.label} s"
        times = Table(
            [
                {"graph": p["graph"], "s": p["ours"]["seconds"], own: p["theirs"]["seconds"]}
                for p in pairs
            ]
        )
        times.note_ratio("s", own)
        ours, theirs = (sum(row[column] for row in times.rows) for column in ("s", own))
        times.notes.append(
            f"Against the {self.label}, in {len(pairs)} runs: {cell(ours)} s in all, "
            f"which is {ours / theirs:.3g} times its {cell(theirs)} s."
        )
        slower = [
            f"{row['graph']}: {cell(row['s'])} s against {cell(row[own])}"
            for row in times.rows
            if row["s"] > SLOWER_RATIO * row[own]
        ]
        names = f" ({'; '.join(slower)})" if slower else ""
        times.notes.append(f"Over 10% slower than the {self.label}: {len(slower)}{names}.")
        for side, name in (("ours", "The program under test"), ("theirs", f"The {self.label}")):
            if stopped := [p for p in pairs if p[side]["status"] != "converged"]:
                times.note_rows(f"{name} has a time here without converging", stopped)
        return [*self._pairs.notes, *times.notes]

    def _check(self, instance: Instance, ours: Json, theirs: Json) -> None:
        overlap = max(ours["lower"], theirs["lower"]) <= min(ours["upper"], theirs["upper"])
        self.runner.expect(overlap, instance, "the baseline's interval misses ours")
