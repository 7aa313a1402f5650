"""The `thetaset` command of a wheel, which hands over to the program inside the package.

The program must lie beside the libraries that a self-contained wheel brings, wherever pip puts
those. This module stands outside the package, so that starting the command does not import NumPy.
"""

import os
import sys
from pathlib import Path
from typing import NoReturn


def main() -> NoReturn:
    os.execv(Path(__file__).parent / "thetaset" / "bin" / "thetaset", sys.argv)
