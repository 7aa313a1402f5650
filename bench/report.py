"""Markdown tables, and the summary lines below them."""

import decimal
import statistics
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .process import Json

MOST_NAMED = 12
BOUND_DIGITS = 8


@dataclass
class Table:
    """Rows by the names of their columns. A summary skips the rows that lack one of its cells."""

    rows: list[Json] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def having(self, *columns: str) -> list[Json]:
        return [row for row in self.rows if all(row.get(c) is not None for c in columns)]

    def note_wins(self, ours: str, theirs: str, lower_wins: bool = False) -> None:
        if rows := self.having(ours, theirs):
            high, low = (theirs, ours) if lower_wins else (ours, theirs)
            wins = sum(row[high] > row[low] for row in rows)
            losses = [row for row in rows if row[high] < row[low]]
            self.notes.append(
                f"{ours} against {theirs}: {wins} wins, {len(rows) - wins - len(losses)} ties, "
                f"{len(losses)} losses{_names(losses)}."
            )

    def note_ratio(self, top: str, bottom: str) -> None:
        ratios = [(r[top] / r[bottom], r["graph"]) for r in self.having(top, bottom) if r[top] > 0]
        if ratios:
            mean = statistics.geometric_mean(ratio for ratio, _ in ratios)
            (least, worst), (most, best) = min(ratios), max(ratios)
            self.notes.append(
                f"{top} / {bottom}: {cell(mean)} in the geometric mean of {len(ratios)}, "
                f"from {cell(least)} ({worst}) to {cell(most)} ({best})."
            )

    def note_total(self, column: str) -> None:
        if rows := self.having(column):
            top = max(rows, key=lambda row: row[column])
            total = cell(sum(row[column] for row in rows))
            self.notes.append(
                f"{column}: {total} in all, at most {cell(top[column])} ({top['graph']})."
            )

    def note_most(self, column: str) -> None:
        if rows := self.having(column):
            top = max(rows, key=lambda row: row[column])
            self.notes.append(f"{column}: at most {cell(top[column])} ({top['graph']}).")

    def note_rows(self, claim: str, rows: list[Json]) -> None:
        self.notes.append(f"{claim}: {len(rows)}{_names(rows)}.")

    def note_count(self, claim: str, holds: Callable[[Json], bool]) -> None:
        others = [row for row in self.rows if not holds(row)]
        count = f"{len(self.rows) - len(others)} of {len(self.rows)}"
        self.notes.append(f"{claim}: {count}{_names(others, 'not ')}.")

    def markdown(self) -> str:
        columns = [c for c in {c: 0 for row in self.rows for c in row} if self.having(c)]
        lines = [columns, ["---", *["---:"] * (len(columns) - 1)]]
        lines += [[cell(row.get(column)) for column in columns] for row in self.rows]
        table = [f"| {' | '.join(line)} |" for line in lines]
        return "\n".join([*table, "", *(f"- {note}" for note in self.notes)])


class Exact(float):
    """A weight or a bound, which is printed in full."""


def exact(value: float | None) -> Exact | None:
    return None if value is None else Exact(value)


def lower_bound(value: float) -> Exact:
    return _shortened(value, decimal.ROUND_FLOOR)


def upper_bound(value: float) -> Exact:
    return _shortened(value, decimal.ROUND_CEILING)


def _shortened(value: float, rounding: str) -> Exact:
    if value == int(value):
        return Exact(value)
    return Exact(decimal.Context(BOUND_DIGITS, rounding).create_decimal(value))


def cell(value: Any) -> str:
    if isinstance(value, Exact):
        return repr(value).removesuffix(".0")
    if isinstance(value, float):
        return f"{value:.0f}" if value >= 100 else f"{value:.3g}"
    return "" if value is None else str(value)


def _names(rows: list[Json], prefix: str = "") -> str:
    names = [row["graph"] for row in rows[:MOST_NAMED]] + ["..."] * (len(rows) > MOST_NAMED)
    return f" ({prefix}{', '.join(names)})" if names else ""
