"""Puts the built program and Python package in reach of the tests and of what they start."""

import os
import sys
from pathlib import Path

from helpers.project import BUILD

sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")
os.environ["PATH"] = f"{BUILD}:{Path(sys.executable).parent}:{os.environ['PATH']}"
