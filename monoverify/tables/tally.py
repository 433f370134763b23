"""From selected cells to exact votes: empty cells, exclusions, totals and repeated names."""

from collections.abc import Iterable, Sequence

from gmpy2 import lcm

from monoverify.exact.numbers import ZERO, Rational, rational
from monoverify.support.errors import InputError, unknown_name
from monoverify.support.limits import require_at_most
from monoverify.tables import bounds
from monoverify.tables.grid import listed, named, quoted, tidy
from monoverify.tables.numerals import DASHES, is_number, is_placeholder, spelled
from monoverify.tables.options import TableOptions
from monoverify.tables.selection import Entry
from monoverify.tables.totals import Label, find_totals, label_of


def tally(entries: list[Entry], mark: str, options: TableOptions, notes: list[str]) -> dict[str, Rational]:
    excluded = positions(entries, options.exclude, "--exclude")
    kept = positions(entries, options.keep, "--keep")
    if excluded:
        notes.append(f"Left out by --exclude: {_names(entries, excluded)}.")
    empty = {i for i, entry in enumerate(entries) if i not in excluded and entry.cell in ("", *DASHES)}
    idle = {i for i in empty - kept if label_of(entries[i].name) in (Label.NONE, Label.TOTAL)}
    values = _values(entries, mark, excluded, empty, options.header is None)
    if idle:
        notes.append(f"Left out, with no party and no votes: {listed([entries[i].place for i in sorted(idle)])}.")
    if empty := empty - idle:
        if options.empty is None:
            raise InputError(
                f"{entries[min(empty)]} has no votes; give --empty zero to count it as 0, "
                "or --empty skip to leave it out"
            )
        done = "Counted as 0" if options.empty == "zero" else "Left out"
        notes.append(f"{done}, having no votes: {_names(entries, empty)}.")
    out = excluded | idle | (empty if options.empty == "skip" else set())
    if not options.repeated:
        _require_distinct(e for i, e in enumerate(entries) if i not in out and label_of(e.name) is Label.PARTY)
    out |= find_totals(entries, values, out, kept, notes)
    counted = [(entry, values[i]) for i, entry in enumerate(entries) if i not in out]
    if not counted:
        raise InputError("no party is left in the table")
    units = {entry.cell.endswith(("%", "％")): entry for entry, value in counted if value}
    if len(units) == 2:
        raise InputError(f"{units[True]} is a percentage but {units[False]} is not")
    if not options.repeated:
        _require_distinct(entry for entry, _ in counted)
    return _by_name(counted, notes)


def positions(entries: list[Entry], names: Sequence[str], flag: str) -> set[int]:
    """Where the named parties stand. The empty name means the entries that have none."""
    own = [[entry.name] for entry in entries] if names else []
    found: set[int] = set()
    for name in names:
        matches = named(name, own) if name else [i for i, entry in enumerate(entries) if not entry.name]
        if not matches:
            raise InputError(f"{flag}: {unknown_name('party', tidy(name), (e.name for e in entries))}")
        found.update(matches)
    return found


def _values(
    entries: list[Entry], mark: str, excluded: set[int], empty: set[int], header_guessed: bool
) -> list[Rational]:
    """Every entry's number, with 0 for the empty ones and for excluded ones that have none."""
    values, digits, denominator = [], 0, 1
    for i, entry in enumerate(entries):
        try:
            value = ZERO if i in empty else _value(entry.cell, mark)
        except InputError as error:
            if i not in excluded:
                early = header_guessed and i < min(10, len(entries) - 1) and "," not in entry.place
                header = early and not is_number(entry.cell) and not is_placeholder(entry.cell)
                hint = f"; if that row is a header, give --header {entry.place.split()[1]}" if header else ""
                raise type(error)(f"{entry}: {error}{hint}") from None
            value = ZERO
        values.append(value)
        denominator = lcm(denominator, value.denominator)
        digits = max(digits, value.numerator.num_digits(), denominator.num_digits())
        require_at_most(digits * len(entries), bounds.VOTE_DIGITS, "digits in all the votes")
    return values


def _value(cell: str, mark: str) -> Rational:
    text = spelled(cell, mark)
    if text is None:
        raise InputError(f"{quoted(cell)} is not a number" + (f" with --decimal {mark}" if is_number(cell) else ""))
    value = rational(text)
    if value < 0:
        raise InputError(f"{quoted(cell)} is negative")
    return value


def _require_distinct(entries: Iterable[Entry]) -> None:
    first: dict[str, Entry] = {}
    for entry in entries:
        if first.setdefault(entry.name, entry) is not entry:
            raise InputError(
                f"{quoted(entry.name)} is in {first[entry.name].place} and again in {entry.place}; keep one "
                "with --where NAME=VALUE, add them with --repeated sum, or choose other names with --names"
            )


def _by_name(counted: list[tuple[Entry, Rational]], notes: list[str]) -> dict[str, Rational]:
    votes: dict[str, Rational] = {}
    for entry, value in counted:
        votes[str(entry.name)] = votes.get(entry.name, ZERO) + value
    if len(votes) < len(counted):
        notes.append(f"Added up {len(counted):,} numbers for {len(votes):,} different names.")
    if damaged := [quoted(name) for name in votes if "\ufffd" in name]:
        notes.append(f"The file itself has lost a letter of {listed(damaged)}.")
    return votes


def _names(entries: list[Entry], chosen: set[int]) -> str:
    return listed([quoted(entries[i].name) for i in sorted(chosen)])
