"""What the suites are told."""

from dataclasses import dataclass
from pathlib import Path

from .instances import Instance, Row, published
from .process import Json
from .runner import Runner

PUBLISHED_PRECISION = 2e-4  # Known values of θ have about five digits.


def published_error(value: float) -> float:
    """A value with decimals may be off by half of its last one, as 5.33 is from 16/3."""
    decimals = len(f"{value:.10f}".rstrip("0").partition(".")[2])
    return max(PUBLISHED_PRECISION * value, 0.5 / 10.0**decimals if decimals else 0)


@dataclass(frozen=True)
class Settings:
    plot: Path
    threads: int
    tolerance: float | None
    time_limit: float | None
    flags: list[str]  # For every run of thetaset.
    methods: list[str]
    peers: list[str]
    race: bool
    known: list[Row]
    tasks: list[str]  # This and the next two are for scaling.
    thread_counts: list[int]
    predict: list[int]

    def options(self, tolerance: float | None = None, time_limit: float | None = None) -> list[str]:
        """The flags for thetaset. The arguments are the suite's defaults."""
        values = {
            "tolerance": self.tolerance or tolerance,
            "time-limit": self.time_limit or time_limit,
        }
        return [f"--{name}={value:g}" for name, value in values.items() if value] + self.flags

    def run(
        self,
        runner: Runner,
        instance: Instance,
        *arguments: str,
        threads: int = 0,
        may_be_unread: bool = False,
    ) -> Json:
        """Runs thetaset, and holds its bounds against the published values."""
        result = runner.thetaset(
            instance, *arguments, threads=threads or self.threads, may_be_unread=may_be_unread
        )
        if not result or instance.weights:
            return result
        upper = result["upper" if "upper" in result else "upper_bound"]
        for weight in (published(instance, "vfa_set"), self.known_value(instance, "alpha")):
            runner.expect(upper >= (weight or 0), instance, f"the bound is under the set {weight}")
        if "lower" in result and (theta := self.known_value(instance, "theta")):
            slack = published_error(theta)
            agrees = result["lower"] - slack <= theta <= upper + slack
            runner.expect(agrees, instance, f"the interval misses the known θ = {theta}")
        return result

    def known_value(
        self, instance: Instance, quantity: str, *, must_be_exact: bool = False
    ) -> float | None:
        is_complement = instance.complement or "--complement" in instance.source
        values = [
            float(row["value"])
            for row in self.known
            if row["quantity"] == quantity
            and instance.source[1].endswith("/" + row["file"])
            and (row["complement"] == "yes") == is_complement
            and not (must_be_exact and "lower bound" in row.get("status", ""))
        ]
        return max(values, default=None)


def first_cells(instance: Instance, *results: Json) -> Json:
    result = next(filter(None, results), {})
    return {
        "graph": instance.name,
        "vertices": result.get("vertices"),
        "edges": result.get("edges"),
    }
