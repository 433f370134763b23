"""The cells of a file in any format, and the ways that messages and flags refer to them."""

import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from monoverify.support.errors import InputError, brief, unknown_name
from monoverify.support.limits import require_at_most
from monoverify.tables import bounds


class Typed(str):
    """A cell that the file stores as a number, so that its point is always a decimal point."""


class Row(NamedTuple):
    number: int
    cells: Sequence[str]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self) -> str:
        return ", ".join(filter(None, self.cells))


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. `header` is the header's row number, if the format marks it."""

    rows: list[Row]
    delimiter: str | None = None
    header: int | None = None


def numbered(lines: Sequence[Sequence[str]], first: int = 1) -> list[Row]:
    """Tidy the cells, number the rows and drop the blank ones."""
    require_size(len(lines), max(map(len, lines), default=0))
    rows = (Row(number, [tidy(cell) for cell in line]) for number, line in enumerate(lines, first))
    return [row for row in rows if any(row.cells)]


def require_size(height: int, width: int) -> None:
    require_at_most(height, bounds.ROWS, "rows in the table")
    require_at_most(width, bounds.COLUMNS, "columns in the table")
    require_at_most(height * width, bounds.CELLS, "cells in the table")


def tidy(cell: str) -> str:
    """The text with composed accents, single spaces and no invisible padding."""
    if isinstance(cell, Typed):
        return cell
    return " ".join(unicodedata.normalize("NFC", cell).split()).strip(" \0\x1a\ufeff\u200b\u200e\u200f")


def key(text: str) -> str:
    return tidy(text).casefold()


def quoted(text: object) -> str:
    return f"'{brief(tidy(str(text)))}'"


def listed(items: Sequence[str], most: int = 8) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def named(wanted: str | int, names: Sequence[Collection[str]]) -> list[int]:
    """The items that go by this name. Letter case matters only if it tells two of them apart."""
    name = tidy(str(wanted))
    folded = name.casefold()
    alike = [i for i, own in enumerate(names) if name and any(n.casefold() == folded for n in own)]
    return [i for i in alike if name in names[i]] or alike


def pick(wanted: str | int, names: Sequence[Sequence[str]], kind: str, flag: str) -> int:
    """The item meant by a name, else by a position from 1, else by the first words of a name."""
    name = key(str(wanted))
    found = named(wanted, names)
    if not found and name.isascii() and name.isdigit() and len(name) < 10 and 1 <= int(name) <= len(names):
        return int(name) - 1
    found = found or [i for i, own in enumerate(names) if own and key(own[0]).startswith(name + " ")]
    if len(found) == 1:
        return found[0]
    if found:
        options = listed([f"{i + 1} ({quoted(names[i][0])})" for i in found])
        raise InputError(f"{flag} {quoted(wanted)} fits several {kind}s; give a position: {options}")
    known = [own[0] for own in names if own and own[0]]
    if name.isdigit() or not known:
        options = listed([*map(quoted, known)]) + " or " if known else ""
        raise InputError(
            f"{flag}: there is no {kind} {quoted(wanted)}; give {options}a position from 1 to {len(names)}"
        )
    raise InputError(f"{flag}: {unknown_name(kind, tidy(str(wanted)), known[:2000])}")
