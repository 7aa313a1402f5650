"""The benchmark suites; README.md in this folder gives their commands."""
