"""Which cells of a table are the names and the votes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from monoverify.support.errors import InputError
from monoverify.tables import words
from monoverify.tables.grid import Row, listed, named, pick, quoted
from monoverify.tables.layout import Table
from monoverify.tables.numerals import is_number, is_numeric, is_placeholder, is_year
from monoverify.tables.options import TableOptions

_ROW_LABELS = words.ELECTION | words.PLACE | words.INDEX


class Entry(NamedTuple):
    """A party, or what may yet turn out to be a total."""

    name: str
    cell: str
    place: str

    def __str__(self) -> str:
        return self.place + (f" ({quoted(self.name)})" if self.name else "")


class Selection(NamedTuple):
    entries: list[Entry]
    heading: str
    column: int | None
    """The column of the votes, if the parties are rows."""
    note: str


@dataclass(frozen=True)
class Selector:
    table: Table
    column: str | int | None
    flag: str
    options: TableOptions
    fixed: set[int]
    """The columns that --where set to a value."""

    def select(self) -> Selection:
        text = [c for c in self.table.columns if _is_text(self.table.cells(c))]
        if (self.options.parties_in or self._orientation(text)) == "columns":
            return self._across(text)
        return self._down(text)

    def _orientation(self, text: list[int]) -> str:
        table, column = self.table, self.column
        headings = [table.heading(c) for c in table.columns if c not in text and table.cells(c)]
        if len(headings) < 2 or (column is not None and named(column, table.headings)):
            return "rows"
        if any(words.made_of(heading, words.MEASURE | words.PARTY) or is_year(heading) for heading in headings):
            return "rows"
        if len(table.body) == 1 and text and all(words.made_of(table.body[0].at(c), words.VOTES) for c in text):
            return "columns"
        if any(words.made_of(table.heading(c), words.PARTY) for c in table.columns):
            return "rows"
        labels = text or [c for c in table.columns if self._holds_elections(c)]
        by_label = column is not None and named(column, self._row_names(labels or [0]))
        if by_label and all(headings[1:]) and (text or labels or is_year(str(column))):
            return "columns"
        if self.options.names is not None:
            return "rows"
        return "columns" if not text and (labels or len(table.body) == 1) else "rows"

    def _holds_elections(self, column: int) -> bool:
        if heading := self.table.heading(column):
            return words.made_of(heading, words.ELECTION)
        return column == 0 and any(self.table.headings) and all(map(is_year, self.table.cells(0) or [""]))

    def _row_names(self, labels: Sequence[int]) -> list[list[str]]:
        return [[cell for c in labels if (cell := row.at(c))] for row in self.table.body]

    def _given_names(self) -> list[int] | None:
        names = self.options.names
        if names is None:
            return None
        return [] if str(names) == "0" else [pick(names, self.table.headings, "column", "--names")]

    def _down(self, text: list[int]) -> Selection:
        """Parties as rows."""
        table = self.table
        votes = None if self.column is None else pick(self.column, table.headings, "column", self.flag)
        given = self._given_names()
        names = self._names_column([c for c in text if c != votes]) if given is None else min(given, default=None)
        if votes is None:
            votes = self._votes_column(names)
        if votes == names:
            raise InputError(f"{table.describe(votes)} holds the names; choose the votes with {self.flag}")
        others = [c for c in text if c != names and c != votes and len(set(table.cells(c))) > 1]
        entries = [
            Entry(str(i) if names is None else self._name(row, names, others), row.at(votes), f"row {row.number}")
            for i, row in enumerate(table.body, 1)
        ]
        source = "numbered the parties from 1" if names is None else f"names from {table.describe(names)}"
        note = f"Read votes from {table.describe(votes)} and {source}."
        return Selection(entries, table.heading(votes) or f"column {votes + 1}", votes, note)

    def _name(self, row: Row, names: int, others: list[int]) -> str:
        """The row's name. The label of a total may stand in another column."""
        name = row.at(names)
        if not name:
            return next((cell for cell in row.cells if words.made_of(cell, words.TOTAL, words.FILLER)), "")
        for c in others if self.options.repeated else ():
            if words.made_of(row.at(c), words.TOTAL | words.SUBTOTAL | {"all"}, words.FILLER | words.PLACE):
                raise InputError(
                    f"row {row.number} has {quoted(row.at(c))} in {self.table.describe(c)}, so "
                    f"--repeated sum would count it twice; add --where {quoted(f'{c + 1}!={row.at(c)}')}"
                )
        return name

    def _names_column(self, text: list[int]) -> int | None:
        table = self.table
        for c in table.columns:
            if words.made_of(table.heading(c), words.PARTY) and (c in text or not text):
                return c
        if not text:
            filled = [c for c in table.columns if table.cells(c)]
            if len(filled) == 1:
                return None
            if words.made_of(table.heading(filled[0]), words.NAME | words.PLACE | words.INDEX):
                return filled[0]
            raise InputError(
                "no column holds names; give --names COLUMN, --names 0 to number the rows, or --parties-in columns"
            )
        text = [c for c in text if c not in self.fixed] or text
        if self.options.repeated and len(text) > 1:
            raise InputError(f"choose the names to sum by with --names: {listed([*map(table.describe, text)])}")

        def rank(c: int) -> tuple[bool, bool, bool, int]:
            heading = set(words.words(table.heading(c)))
            distinct = len(set(table.cells(c))) / len(table.body)
            return distinct > 0.5, bool(heading & words.NAME), bool(heading & words.PLACE), -c

        return max(text, key=rank)

    def _votes_column(self, names: int | None) -> int:
        table = self.table
        found = [
            c
            for c in table.columns
            if c != names
            and c not in self.fixed
            and (any(map(is_numeric, table.cells(c))) or words.made_of(table.heading(c), words.VOTES))
        ]
        found = [c for c in found if not self._is_index(c, names)]
        if len(found) == 1:
            return found[0]
        if not found:
            raise InputError(f"no column holds votes; choose one with {self.flag}, or give --parties-in columns")
        raise InputError(
            f"several columns have numbers: {listed([*map(table.describe, found)])}; "
            f"choose one with {self.flag}, or give --parties-in columns if each is a party"
        )

    def _is_index(self, column: int, names: int | None) -> bool:
        """Whether the column is a rank or an id."""
        heading = self.table.heading(column)
        if words.made_of(heading, words.INDEX - {"#", "num", "no", "nr"}):
            return True
        if names is None or column > names or words.made_of(heading, words.MEASURE):
            return False
        later = any(any(map(is_numeric, self.table.cells(c))) for c in self.table.columns[names + 1 :])
        return later and (words.made_of(heading, words.INDEX) or _counts(self.table.cells(column)))

    def _across(self, text: list[int]) -> Selection:
        """Parties as columns."""
        table = self.table
        filled = [c for c in table.columns if table.heading(c) or table.cells(c)]
        labels = self._given_names()
        if labels is None:
            labels = self._label_columns(filled, text)
        names = self._row_names(labels)
        if self.column is None and len(table.body) > 1:
            options = listed([quoted(own[0]) if own else str(i) for i, own in enumerate(names, 1)])
            raise InputError(f"the parties are columns and there are several rows; choose with {self.flag}: {options}")
        index = 0 if self.column is None else pick(self.column, names, "row", self.flag)
        row = table.body[index]
        parties = [c for c in filled if c not in labels and c not in self.fixed]
        headed = any(map(table.heading, parties))
        entries = [
            Entry(table.heading(c) if headed else str(i), row.at(c), f"row {row.number}, column {c + 1}")
            for i, c in enumerate(parties, 1)
        ]
        note = f"Read the parties as columns, with votes from row {row.number}"
        note += f" ({quoted(names[index][0])})" if names[index] else ""
        note += f"; not a party: {listed([*map(table.describe, labels)])}." if labels else "."
        return Selection(entries, names[index][0] if names[index] else f"row {row.number}", None, note)

    def _label_columns(self, filled: list[int], text: list[int]) -> list[int]:
        """The columns that say which row is which, when the others are parties."""
        table, first = self.table, filled[0]
        kept = {c for name in self.options.keep for c in named(name, table.headings)}
        labels = [c for c in filled if c not in kept and words.made_of(table.heading(c), _ROW_LABELS)]
        if first in labels or first in kept or first in self.fixed:
            return labels
        cells = table.cells(first)
        corner = not table.heading(first) and any(table.headings)
        years = bool(cells) and all(map(is_year, cells))
        if first in text or corner or (years and str(self.column) in cells):
            return [first, *labels]
        if years or _counts(cells) or words.is_names_heading(table.heading(first)):
            raise InputError(
                f"{table.describe(first)} may label the rows or be a party; "
                f"give --names {first + 1} if it labels them, else --names 0"
            )
        return labels


def _is_text(cells: list[str]) -> bool:
    """Whether at least half of the cells could be names."""
    sample = cells[:1000]
    return bool(sample) and 2 * sum(map(_could_be_name, sample)) >= len(sample)


def _could_be_name(cell: str) -> bool:
    """A name may start with digits, like 50PLUS, or be a single X."""
    if is_numeric(cell):
        return sum(map(str.isalpha, cell)) > 1
    return cell == "X" or not is_placeholder(cell)


def _counts(cells: list[str]) -> bool:
    """Whether the numbers among the cells count up from 0 or 1."""
    numbers = [cell.rstrip(".") for cell in cells if is_number(cell)]
    return len(numbers) > 1 and any(numbers == [str(i + j) for j in range(len(numbers))] for i in (0, 1))
