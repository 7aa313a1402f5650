"""Runs a second thetaset program, such as the last release, beside the one under test."""

from dataclasses import dataclass, field

from .instances import Instance
from .process import Json
from .report import Table, exact, upper_bound
from .runner import Runner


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
            holds = theirs["weight"] <= ours["upper_bound"]
            self.runner.expect(holds, instance, "the baseline's set beats the bound")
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

    def _changes(self, quantity: str, sign: int) -> str:
        gains = [
            (sign * (row["ours"][quantity] - row["theirs"][quantity]), row["graph"])
            for row in self._pairs.rows
        ]
        worse = [f"{graph} by {-gain:g}" for gain, graph in gains if gain < 0]
        names = f" ({', '.join(worse)})" if worse else ""
        return f"worse in {len(worse)}{names} and better in {sum(gain > 0 for gain, _ in gains)}"
