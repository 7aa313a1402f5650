"""Each test runs in an empty folder of its own."""

from helpers.program import in_scratch_folder

__all__ = ["in_scratch_folder"]
