"""The rows that --where keeps."""

from collections.abc import Sequence
from itertools import pairwise

from monoverify.support.errors import InputError, unknown_name
from monoverify.tables.grid import key, pick, quoted, tidy
from monoverify.tables.layout import Table


def filtered(table: Table, where: Sequence[str], notes: list[str]) -> tuple[Table, set[int]]:
    """The table with the rows that pass, and the columns that were set to a value.

    Several values for one column are alternatives; every other condition must hold as well.
    """
    wanted: dict[int, set[str]] = {}
    unwanted: dict[int, set[str]] = {}
    for condition in where:
        name, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where takes NAME=VALUE or NAME!=VALUE, not {quoted(condition)}")
        column = pick(name.removesuffix("!"), table.headings, "column", "--where")
        values = dict.fromkeys(table.cells(column))
        if key(value) and key(value) not in map(str.casefold, values):
            error = unknown_name("value", tidy(value), list(values)[:2000])
            raise InputError(f"--where, {table.describe(column)}: {error}")
        (unwanted if name.endswith("!") else wanted).setdefault(column, set()).add(key(value))
    for column in wanted:
        if "" not in wanted[column] | unwanted.get(column, set()):
            _require_filled(table, column)
    body = [
        row
        for row in table.body
        if all(row.at(column).casefold() in values for column, values in wanted.items())
        and not any(row.at(column).casefold() in values for column, values in unwanted.items())
    ]
    conditions = " and ".join(map(quoted, where))
    if not body:
        raise InputError(f"--where: no row has {conditions}")
    if where:
        notes.append(f"Kept the {len(body):,} of {len(table.body):,} rows with {conditions}.")
    return Table(table.headings, body), set(wanted)


def _require_filled(table: Table, column: int) -> None:
    """Refuse a column that names each group in its first row only, as merged cells do."""
    cells = table.cells(column)
    gap = next((b for a, b in pairwise(table.body) if a.at(column) and not b.at(column)), None)
    if gap and len(set(cells)) == len(cells):
        raise InputError(
            f"--where: {table.describe(column)} is empty in row {gap.number}, which may belong to the value "
            f"above it; fill it in, or add --where '{column + 1}!=' to leave such rows out"
        )
