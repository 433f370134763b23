"""The steps from a file to its votes."""

import os
import re
import sys
from dataclasses import replace

from monoverify.support.errors import InputError, LimitError
from monoverify.support.files import FilePath, read_limited
from monoverify.tables import bounds
from monoverify.tables.decoding import decode
from monoverify.tables.delimited import read_delimited
from monoverify.tables.filters import filtered
from monoverify.tables.grid import Grid
from monoverify.tables.layout import lay_out
from monoverify.tables.numerals import decimal_mark
from monoverify.tables.options import Reading, TableOptions
from monoverify.tables.records import is_json, read_json
from monoverify.tables.selection import Selector
from monoverify.tables.tally import positions, tally

_DEFAULTS = TableOptions()
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def load(source: FilePath | bytes) -> bytes:
    """The bytes of a file, or of standard input for "-", within the size limit."""
    if not isinstance(source, bytes | str | os.PathLike):
        raise InputError(f"a table is a path or bytes, not a {type(source).__name__}")
    if isinstance(source, bytes):
        data = source
    elif source == "-":
        try:
            data = sys.stdin.buffer.read(bounds.FILE_BYTES + 1)
        except (AttributeError, OSError, ValueError):
            raise InputError("cannot read standard input") from None
    else:
        return read_limited(source, bounds.FILE_BYTES)
    if len(data) > bounds.FILE_BYTES:
        raise LimitError(f"the table is over the limit of {bounds.FILE_BYTES:,} bytes")
    return data


def read_votes(
    source: FilePath | bytes,
    column: str | int | None = None,
    options: TableOptions = _DEFAULTS,
    *,
    column_flag: str = "--column",
) -> Reading:
    r"""The votes in a CSV, TSV, JSON, xlsx or xls table.

    `column` is a heading or a position from 1; if the parties are columns, it picks the row.
    `column_flag` is how errors refer to it.

    >>> reading = read_votes(b"Party;Votes\nRed;1.200,5\nBlue;800\nTotal;2.000,5\n")
    >>> reading.votes
    {'Red': mpq(2401,2), 'Blue': mpq(800,1)}
    >>> print(*reading.notes, sep="\n")
    Read votes from column 2 ('Votes') and names from column 1 ('Party').
    Left out the total in row 4 ('Total'), which adds up.
    """
    notes: list[str] = []
    grid = _grid(source, options, notes)
    if grid.header is not None:
        options = replace(options, header=grid.header)
    whole = lay_out(grid, options.header, column, notes)
    table, fixed = filtered(whole, options.where, notes)
    chosen = Selector(table, column, column_flag, options, fixed).select()
    if options.decimal:
        mark = {".": "point", ",": "comma"}.get(options.decimal, options.decimal)
    else:
        excluded = positions(chosen.entries, options.exclude, "--exclude")
        mark = decimal_mark(
            ((entry.place, entry.cell) for i, entry in enumerate(chosen.entries) if i not in excluded),
            () if chosen.column is None else whole.cells(chosen.column),
            (cell for row in whole.body for cell in row.cells),
            notes,
        )
    votes = tally(chosen.entries, mark, options, notes)
    return Reading(votes, str(chosen.heading), (chosen.note, *notes))


def _grid(source: FilePath | bytes, options: TableOptions, notes: list[str]) -> Grid:
    data = load(source)
    if data.startswith(_WORKBOOK_SIGNATURES):
        from monoverify.tables.workbook import read_workbook

        return read_workbook(data, options.sheet, notes)
    text = decode(data, options.encoding, notes)
    if text[:200].lstrip().lower().startswith(("<?xml", "<!doctype", "<html", "<table")):
        raise InputError("the file is HTML or XML; save the table as CSV or xlsx")
    text = re.sub(r"(?m)^```\w*(?=\r?$)", "", text)
    named_json = not isinstance(source, bytes) and str(source).lower().endswith((".json", ".jsonl"))
    if options.delimiter is None and (is_json(text) or (named_json and text.lstrip().startswith("["))):
        return read_json(text, options.sheet, notes)
    if options.sheet is not None:
        raise InputError("--sheet is for workbooks and JSON, but the file is plain text")
    return read_delimited(text, options.delimiter)
