"""The plain records that readers, results and plots share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Label: TypeAlias = Any
"""A vertex as the caller names it: any hashable value."""


@dataclass(frozen=True)
class Milestone:
    """The proved interval at a moment of a run at which it had just changed."""

    seconds: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Vertices:
    """What a result knows of each vertex, by its number."""

    labels: Sequence[Label]
    chosen: list[int]
    gap_shares: NDArray[np.float64]
    positions: NDArray[np.float64] | None
    edges: NDArray[np.int32] | None  # Only where they are few enough to draw.
    kept: int
    excluded: int
