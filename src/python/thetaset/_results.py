"""What the functions return. The attributes are the fields of the command's JSON output."""

import os
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _core
from ._core import Certificate
from ._display import MOST_SHOWN, counted, lower_text, shortened, table, upper_text, weight_text
from ._records import Label, Milestone, Vertices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Proof: TypeAlias = Literal["combinatorial", "search", "cholesky", "lanczos"]
"""The weakest step behind an upper bound. "lanczos" is randomised: see failure_probability."""


def _describe(result: object, *names: str) -> str:
    shown = (f"{name}={reprlib.repr(getattr(result, name))}" for name in names)
    return f"{type(result).__name__}({', '.join(shown)})"


def label_texts(labels: Sequence[Label]) -> list[str]:
    """As the files of sets spell them."""
    return [str(label) for label in labels]


def _proof_text(proof: Proof | None, failure_probability: float | None) -> str | None:
    if proof != "lanczos":
        return proof
    return f"lanczos (randomised: wrong with probability at most {failure_probability:g})"


@dataclass(frozen=True)
class GraphInfo:
    """The counts of a graph, and its file if it came from one."""

    vertices: int
    edges: int
    path: str | None = None
    format: str | None = None

    def _text(self) -> str:
        counts = f"{counted(self.vertices)}, {counted(self.edges, 'edge', 'edges')}"
        return counts if self.path is None else f"{self.path}: {counts}"


@dataclass(frozen=True)
class Diagnostics:
    """How the SDP solver's iteration is going. Nothing here is proved.

    An attribute is None if the solver has no such quantity, or has not yet measured it.
    """

    violation: float | None = None
    gradient: float | None = None
    penalty: float | None = None
    least_eigenvalue: float | None = None
    step: float | None = None


@dataclass(frozen=True)
class Progress:
    """The state of a run. lower and upper are proved."""

    stage: str
    seconds: float
    lower: float
    upper: float
    iterations: int
    rank: int
    diagnostics: Diagnostics = Diagnostics()


@dataclass(frozen=True)
class Stage:
    """One step of solve(): the time that it took, and the best weight and bound after it."""

    name: str
    seconds: float
    weight: float
    upper_bound: float


@dataclass(frozen=True)
class Trials:
    """The weights of the trials of method="benson-ye"."""

    count: int
    mean: float
    best: float


@dataclass(frozen=True)
class SolveResult:
    """Under each status, `set` is stable and no stable set outweighs `upper_bound`.

    After `keep` or `exclude`, that is said of the sets that obey them.
    """

    graph: GraphInfo
    status: Literal["optimal", "finished", "time_limit", "interrupted"]
    optimal: bool
    weight: float
    size: int
    upper_bound: float
    gap: float
    proof: Proof
    failure_probability: float
    set: list[Label]
    seconds: float
    stages: list[Stage]
    trials: Trials | None
    warnings: list[str]
    certificate: Certificate | None = field(compare=False)
    history: list[Milestone] = field(default_factory=list)

    @property
    def _vertices(self) -> Vertices:
        """solve() attaches them. They are no field, so that asdict() stays small and plain."""
        vertices: Vertices | None = vars(self).get("_vertices")
        if vertices is None:
            raise AttributeError("only a result that solve() has returned knows its vertices")
        return vertices

    @property
    def removed(self) -> list[Label]:
        """The vertices that are not in the set. They are a vertex cover."""
        chosen = {*self._vertices.chosen}
        return [label for v, label in enumerate(self._vertices.labels) if v not in chosen]

    @property
    def gap_shares(self) -> dict[Label, float]:
        """Where the proof leaves room: the vertices that have a share of upper_bound − weight.

        It is empty if the set is optimal, with locate_gap=False, and for the cliques of a large
        sparse graph.
        """
        labels, shares = self._vertices.labels, self._vertices.gap_shares
        return {labels[v]: float(shares[v]) for v in np.flatnonzero(shares).tolist()}

    def save_set(
        self, path: str | os.PathLike[str], format: Literal["labels", "indicator"] = "labels"
    ) -> None:
        """Writes the set, as the command's --output does."""
        _core.write_set(path, self._vertices.chosen, label_texts(self._vertices.labels), format)

    def save_removed(
        self,
        path: str | os.PathLike[str],
        format: Literal["labels", "indicator", "pace"] = "labels",
    ) -> None:
        """Writes the other vertices, as the command's --removed does."""
        _core.write_removed(path, self._vertices.chosen, label_texts(self._vertices.labels), format)

    def plot(self, positions: Any = None, *, axes: "Sequence[Axes] | None" = None) -> "Figure":
        """Draws the set's weight and the bound against time. It needs matplotlib.

        With `positions`, it also draws the set and, if there is a gap, where that lies. They map
        each vertex to (x, y), or have a row for each; a graph of points brings its own. It draws
        on a new figure, or on the first of `axes`, which needs up to three.
        """
        from ._plot import plot_solve

        bound = f"and none over {upper_text(self.upper_bound)}"
        proved = "proved optimal" if self.optimal else bound
        title = f"A set of weight {weight_text(self.weight)}, {proved}"
        return plot_solve(self.history, self.seconds, title, self._vertices, positions, axes)

    def __repr__(self) -> str:
        return _describe(self, "status", "weight", "upper_bound", "proof", "set")

    def _repr_html_(self) -> str:
        known = vars(self).get("_vertices")
        is_restricted = known is not None and known.kept + known.excluded > 0
        weight = weight_text(self.weight)
        rows = {
            "graph": self.graph._text(),
            "restricted": f"{known.kept:,} kept, {known.excluded:,} excluded"
            if known and is_restricted
            else None,
            "status": self.status,
            "weight": f"{weight} ({counted(self.size)})",
            "upper bound": None if self.optimal else upper_text(self.upper_bound),
            "gap": None if self.optimal else f"{100 * self.gap:.3g}%",
            "proof": _proof_text(self.proof, self.failure_probability),
            "set": shortened(self.set),
            "time": f"{self.seconds:.2f} s",
        }
        verdict = "proved optimal" if self.optimal else "not proved optimal"
        return table(f"A set of weight {weight}, {verdict}", rows, self.warnings, 1 - self.gap)


@dataclass(frozen=True)
class ThetaResult:
    """Under each status, lower ≤ θ ≤ upper."""

    graph: GraphInfo
    status: Literal[
        "converged", "stalled", "rank_limit", "memory_limit", "time_limit", "interrupted"
    ]
    lower: float
    upper: float
    proof: Proof
    failure_probability: float
    solver: Literal["none", "low-rank", "dense", "interior-point"]
    rank: int
    iterations: int
    seconds: float
    warnings: list[str]
    certificate: Certificate | None = field(compare=False)
    history: list[Milestone] = field(default_factory=list)

    def plot(self, *, axes: "Sequence[Axes] | None" = None) -> "Figure":
        """Draws both bounds against time, on a new figure or on `axes`. It needs matplotlib."""
        from ._plot import plot_theta

        title = f"{lower_text(self.lower)} ≤ θ ≤ {upper_text(self.upper)}"
        return plot_theta(self.history, self.seconds, title, axes)

    def __repr__(self) -> str:
        return _describe(self, "status", "lower", "upper", "proof")

    def _repr_html_(self) -> str:
        iterations = counted(self.iterations, "iteration", "iterations")
        rows = {
            "graph": self.graph._text(),
            "status": self.status,
            "proof": _proof_text(self.proof, self.failure_probability),
            "solver": None if self.solver == "none" else f"{self.solver}, {iterations}",
            "time": f"{self.seconds:.2f} s",
        }
        title = f"{lower_text(self.lower)} ≤ θ ≤ {upper_text(self.upper)}"
        return table(title, rows, self.warnings)


@dataclass(frozen=True)
class VerifyResult:
    """True only if the certificate is valid.

    A rejected one has a reason. A valid one has weight, upper_bound and optimal if it is of
    solve(), and lower and upper if it is of theta(). The other attributes are None.
    """

    valid: bool
    reason: str | None = None
    weight: float | None = None
    upper_bound: float | None = None
    optimal: bool | None = None
    lower: float | None = None
    upper: float | None = None
    proof: Proof | None = None
    failure_probability: float | None = None

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"VerifyResult({', '.join(shown)})"

    def _repr_html_(self) -> str:
        rows: dict[str, object] = {"reason": self.reason}
        if self.lower is not None and self.upper is not None:
            rows["θ"] = f"[{lower_text(self.lower)}, {upper_text(self.upper)}]"
        if self.weight is not None and self.upper_bound is not None:
            rows["weight"] = weight_text(self.weight)
            rows["upper bound"] = None if self.optimal else upper_text(self.upper_bound)
            rows["optimal"] = "yes" if self.optimal else "not proved"
        rows["proof"] = _proof_text(self.proof, self.failure_probability)
        return table(f"The certificate is {'valid' if self.valid else 'not valid'}", rows)


@dataclass(frozen=True)
class CheckResult:
    """True only if the set is stable. If it is not, `conflict` holds two neighbours in it.

    A stable set is `maximal` if no vertex of positive weight can join it. Otherwise `addable` is
    the heaviest that can.
    """

    stable: bool
    conflict: tuple[Label, Label] | None = None
    maximal: bool | None = None
    weight: float | None = None
    size: int | None = None
    addable: Label | None = None

    def __bool__(self) -> bool:
        return self.stable

    def _repr_html_(self) -> str:
        rows = {
            "conflict": self.conflict and shortened(self.conflict),
            "maximal": {True: "yes", False: "no", None: None}[self.maximal],
            "could add": self.addable,
            "weight": None if self.weight is None else weight_text(self.weight),
            "size": self.size,
        }
        return table(f"The set is {'stable' if self.stable else 'not stable'}", rows)


@dataclass(frozen=True)
class EnumerateResult:
    """If `complete`, then `sets` are all the maximum weight stable sets."""

    graph: GraphInfo
    status: Literal["complete", "limit", "time_limit", "interrupted"]
    weight: float
    count: int
    complete: bool
    sets: list[list[Label]]
    seconds: float
    warnings: list[str]

    def __repr__(self) -> str:
        return _describe(self, "status", "weight", "count", "sets")

    def _repr_html_(self) -> str:
        rows = {
            "graph": self.graph._text(),
            "complete": "yes" if self.complete else f"no ({self.status})",
            **{f"set {k}": shortened(each) for k, each in enumerate(self.sets[:MOST_SHOWN], 1)},
            "…": f"{self.count - MOST_SHOWN:,} more" if self.count > MOST_SHOWN else None,
        }
        sets = counted(self.count, "optimal set", "optimal sets")
        return table(f"{sets} of weight {weight_text(self.weight)}", rows, self.warnings)
