"""Solves in turn with NumPy and SciPy, and at the same time, and prints the libraries it loaded.

The arguments are the packages in the order in which to import them.
"""

import importlib
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

modules = {name: importlib.import_module(name) for name in sys.argv[1:]}
numpy, linalg, thetaset = modules["numpy"], modules["scipy.linalg"], modules["thetaset"]

ORDER = 197
SQUARES = {k * k % ORDER for k in range(1, ORDER)}
PALEY = numpy.array([[(u - v) % ORDER in SQUARES for u in range(ORDER)] for v in range(ORDER)])
CYCLE = [(v, (v + 1) % ORDER) for v in range(ORDER)]
COSINE = numpy.cos(numpy.pi / ORDER)
CASES = [
    ("dense", numpy.argwhere(PALEY), ORDER**0.5),
    ("low-rank", CYCLE, ORDER * COSINE / (1 + COSINE)),
]


def check_spectra() -> None:
    for eigenvalues in (numpy.linalg.eigvalsh, linalg.eigvalsh):
        assert abs(eigenvalues(PALEY * 1.0)[0] + (1 + ORDER**0.5) / 2) < 1e-9


def check_theta(solver, edges, truth) -> None:
    interval = thetaset.theta(edges, solver=solver, certify=True, threads=2)
    assert interval.lower <= truth <= interval.upper <= interval.lower * 1.0002, interval
    assert thetaset.verify(edges, interval.certificate)


with ThreadPoolExecutor() as pool:
    for case in CASES:
        check_spectra()
        solving = pool.submit(check_theta, *case)
        check_spectra()
        solving.result()

mapped = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
print(*sorted(path for path in mapped if ".so" in path), sep="\n")
