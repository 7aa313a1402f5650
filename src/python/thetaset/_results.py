"""What the functions return. The attributes are the fields of the command's JSON output."""

import reprlib
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ._core import Certificate

Label: TypeAlias = Any
"""A vertex as the caller names it: any hashable value."""

Proof: TypeAlias = Literal["combinatorial", "search", "cholesky", "lanczos"]
"""The weakest step behind an upper bound. "lanczos" is randomised: see failure_probability."""


def _describe(result: object, *names: str) -> str:
    shown = (f"{name}={reprlib.repr(getattr(result, name))}" for name in names)
    return f"{type(result).__name__}({', '.join(shown)})"


@dataclass(frozen=True)
class GraphInfo:
    """The counts of a graph, and its file if it came from one."""

    vertices: int
    edges: int
    path: str | None = None
    format: str | None = None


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
    """Under each status, `set` is stable and no stable set outweighs `upper_bound`."""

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

    def __repr__(self) -> str:
        return _describe(self, "status", "weight", "upper_bound", "proof", "set")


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

    def __repr__(self) -> str:
        return _describe(self, "status", "lower", "upper", "proof")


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
