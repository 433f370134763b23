"""How a result describes itself: paragraphs and tables, laid out as terminal text or as HTML.

Whatever a block holds is text. The two layouts escape it, so no name can act as markup or as a
terminal command.
"""

from __future__ import annotations

import html
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from monoverify.exact.enclosure import Enclosure, Value, rounded
from monoverify.exact.numbers import decimal, plain, rational

Json: TypeAlias = dict[str, Any]

_REORDERING = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


@dataclass(frozen=True)
class Table:
    """Rows of text under a header. `align` has a < or a > for each column, or is empty for all left."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""

    def right_aligned(self, column: int) -> bool:
        return self.align[column : column + 1] == ">"


Block: TypeAlias = str | Table
"""A paragraph or a table."""


class Result(ABC):
    """Base of every result: it prints as text, shows as HTML in Jupyter, and converts to JSON."""

    @abstractmethod
    def blocks(self, exact: bool = False) -> list[Block]:
        """What to show. With `exact`, no number is rounded."""

    @abstractmethod
    def to_json(self) -> Json:
        """The object that the command prints with --json."""

    def _opening(self) -> int:
        """How many of the blocks set out a long input. A terminal shows them first, and a page last."""
        return 0

    def __repr__(self) -> str:
        return as_text(self.blocks())

    def _repr_html_(self) -> str:
        return as_html(self.blocks())


def printable(text: str) -> str:
    r"""The text with control characters spelled out.

    >>> print(printable("red\x1b[31m\n"))
    red\x1b[31m\n
    """
    if text.isprintable():
        return text
    return "".join(
        ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in _REORDERING else c for c in text
    )


def number(x: Value, exact: bool = False) -> str:
    """A value for reading: a short fraction beside its decimal, and a long one rounded unless `exact`."""
    if isinstance(x, Enclosure):
        return f"[{x.lower}, {x.upper}]" if exact else f"≈ {rounded(x)}"
    if x.denominator == 1 or exact:
        return str(x)
    relation = "=" if x.denominator < 10**30 and abs(x) < 10**30 and rational(decimal(x)) == x else "≈"
    return f"{x} {relation} {decimal(x)}" if len(str(x)) <= 16 else f"{relation} {decimal(x)}"


def given_number(x: Value, exact: bool = False) -> str:
    """An input as it was probably typed, rounded only if it is long."""
    if not isinstance(x, Enclosure) and (exact or len(plain(x)) <= 24):
        return plain(x)
    return number(x, exact)


def lines(notes: Sequence[str]) -> list[Block]:
    """Short notes, one under the other; nothing if there are none."""
    return [Table((), [(note,) for note in notes])] if notes else []


def braces(labels: Iterable[str]) -> str:
    return "{" + ", ".join(labels) + "}"


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(printable(b) if isinstance(b, str) else _table_text(b) for b in blocks)


def as_html(blocks: Iterable[Block]) -> str:
    return "\n".join(f"<p>{escaped(b)}</p>" if isinstance(b, str) else _table_html(b) for b in blocks)


def escaped(text: str) -> str:
    return html.escape(printable(text))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _table_text(table: Table) -> str:
    rows = [[printable(cell) for cell in row] for row in (table.header, *table.rows) if row]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]

    def padded(cell: str, column: int) -> str:
        space = " " * (widths[column] - _width(cell))
        return space + cell if table.right_aligned(column) else cell + space

    return "\n".join("  ".join(padded(cell, i) for i, cell in enumerate(row)).rstrip() for row in rows)


def _table_html(table: Table) -> str:
    def line(row: Sequence[str], tag: str) -> str:
        sides = ("right" if table.right_aligned(i) else "left" for i in range(len(row)))
        cells = (
            f'<{tag} style="text-align:{side}">{escaped(cell)}</{tag}>' for cell, side in zip(row, sides, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    body = "\n".join(line(row, "td") for row in table.rows)
    return f"<table><thead>{line(table.header, 'th')}</thead><tbody>\n{body}\n</tbody></table>"
