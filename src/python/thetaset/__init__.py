"""The Lovász theta function and maximum weight stable sets, with proofs.

>>> import thetaset
>>> thetaset.solve([(0, 1), (1, 2)], weight=[2, 3, 2]).set
[0, 2]
"""

from . import _core
from ._core import Certificate
from ._errors import InputError, ResourceError
from ._graph import Graph, read_graph
from ._records import Milestone
from ._relaxation import Dual, Relaxation, Vfa, relax, round_by_value
from ._results import (
    CheckResult,
    Diagnostics,
    EnumerateResult,
    GraphInfo,
    Progress,
    SolveResult,
    Stage,
    ThetaResult,
    Trials,
    VerifyResult,
)
from ._solve import check, enumerate, solve, theta, verify

__version__ = _core.version

__all__ = [
    "Certificate",
    "CheckResult",
    "Diagnostics",
    "Dual",
    "EnumerateResult",
    "Graph",
    "GraphInfo",
    "InputError",
    "Milestone",
    "Progress",
    "Relaxation",
    "ResourceError",
    "SolveResult",
    "Stage",
    "ThetaResult",
    "Trials",
    "VerifyResult",
    "Vfa",
    "check",
    "enumerate",
    "read_graph",
    "relax",
    "round_by_value",
    "solve",
    "theta",
    "verify",
]
