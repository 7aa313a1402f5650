"""Results as HTML, for notebooks. Everything that comes from the caller is escaped."""

import decimal
from collections.abc import Iterable, Mapping, Sequence
from html import escape

DIGITS = 10
MOST_SHOWN = 12
LONGEST_LABEL = 40
SET_COLOR = "#1f5fa8"
GAP_COLOR = "#d9541e"


def lower_text(bound: float) -> str:
    return _rounded(bound, decimal.ROUND_FLOOR)


def upper_text(bound: float) -> str:
    return _rounded(bound, decimal.ROUND_CEILING)


def _rounded(bound: float, direction: str) -> str:
    if float(bound).is_integer():
        return f"{int(bound):,}"
    return f"{decimal.Context(DIGITS, direction).create_decimal(bound).normalize():,g}"


def weight_text(weight: float) -> str:
    return f"{weight:,}" if isinstance(weight, int) else f"{weight:,.15g}"


def counted(count: int, one: str = "vertex", many: str = "vertices") -> str:
    return f"{count:,} {one if count == 1 else many}"


def shortened(labels: Sequence[object]) -> str:
    texts = (str(label) for label in labels[:MOST_SHOWN])
    shown = [text if len(text) <= LONGEST_LABEL else text[:LONGEST_LABEL] + "…" for text in texts]
    if len(labels) > MOST_SHOWN:
        shown.append(f"and {len(labels) - MOST_SHOWN:,} more")
    return ", ".join(shown) or "none"


def table(
    title: str,
    rows: Mapping[str, object],
    warnings: Iterable[str] = (),
    proved_share: float | None = None,
) -> str:
    """Rows that are None are left out. A bar shows `proved_share`, and the gap beside it."""
    # Notebooks run MathJax on what they show, which would take a label between $ for a formula.
    parts = ['<div class="tex2jax_ignore mathjax_ignore">', f"<strong>{escape(title)}</strong>"]
    if proved_share is not None:
        parts.append(
            f'<div style="max-width:30em;height:6px;margin:4px 0;background:{GAP_COLOR}">'
            f'<div style="width:{100 * proved_share:.2f}%;height:6px;background:{SET_COLOR}">'
            "</div></div>"
        )
    parts.append("<table>")
    for name, value in [*rows.items(), *(("warning", warning) for warning in warnings)]:
        if value is not None:
            parts.append(
                f'<tr><th style="text-align:left">{escape(name)}</th>'
                f'<td style="text-align:left">{escape(str(value))}</td></tr>'
            )
    return "".join(parts) + "</table></div>"
