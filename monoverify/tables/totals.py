"""Telling totals from parties, by their labels and by arithmetic."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import accumulate

from gmpy2 import gcd

from monoverify.exact.numbers import ZERO, Rational, over_one_denominator, plain
from monoverify.support.errors import InputError, brief
from monoverify.tables import words
from monoverify.tables.grid import listed, quoted
from monoverify.tables.selection import Entry

_TOTALS = words.TOTAL | words.SUBTOTAL
_HINTS = _TOTALS | words.TOTAL_OR_PARTY


class Label(Enum):
    PARTY = auto()
    TOTAL = auto()
    """Total, or Sum of valid votes."""
    EITHER = auto()
    """Total North, or Razem: a total if it is a sum."""
    NONE = auto()
    OTHER = auto()
    """Invalid votes, or Turnout."""


def label_of(name: str) -> Label:
    found = set(words.words(name))
    if not name:
        return Label.NONE
    if words.is_source(name) or name.startswith("* ") or name.casefold() in ("seats", "house", "house size"):
        return Label.OTHER
    if found & words.NOT_CAST and words.made_of(name, words.NOT_CAST, words.FILLER | _TOTALS):
        return Label.OTHER
    if not found & _HINTS:
        return Label.PARTY
    if words.made_of(name, _TOTALS, words.FILLER) and "party" not in found:
        return Label.TOTAL
    if len(found) > 1 and words.made_of(name, frozenset({"all"}), words.FILLER - {"party", "people"}):
        return Label.TOTAL
    if "party" in found and not words.made_of(name, _HINTS, words.FILLER):
        return Label.PARTY
    return Label.EITHER


def find_totals(
    entries: Sequence[Entry], values: Sequence[Rational], excluded: set[int], kept: set[int], notes: list[str]
) -> set[int]:
    """The positions of the totals. A total may or may not include the excluded entries."""
    labels = [Label.PARTY if i in kept else label_of(entry.name) for i, entry in enumerate(entries)]
    present = [i for i in range(len(entries)) if i not in excluded]
    sums = _sums(present, labels, values) | _sums(range(len(entries)), labels, values)
    totals = {i for i in present if labels[i] is Label.TOTAL or i in sums}
    parties = [i for i in present if i not in totals]
    whole = sum((values[i] for i in parties), ZERO)
    doubtful = any(labels[i] is Label.EITHER or i not in sums for i in totals)
    for i in present:
        entry, label, value = entries[i], labels[i], values[i]
        if label is Label.OTHER:
            raise _unclear(entry, "does not look like a party")
        if i in sums:
            doubt = f"; if it is a party, give --keep {quoted(entry.name)}" if label is Label.EITHER else ""
            notes.append(f"Left out the total in {entry}, which adds up{doubt}.")
        elif label is Label.TOTAL:
            if parties and parties[0] < i < parties[-1] and value:
                raise _unclear(entry, "looks like a total but is not the sum of the parties next to it")
            notes.append(
                f"Left out the total in {entry}, although it is {quoted(entry.cell)} and the "
                f"parties add up to {brief(plain(whole))}; "
                f"if it is a party, give --keep {quoted(entry.name)}."
            )
        elif label is Label.NONE:
            raise InputError(
                f"{entry.place} has votes but no name, and is not a total; name it, choose other names "
                "with --names, or leave it out with --exclude ''"
            )
        elif label is Label.EITHER:
            plainly = not _TOTALS.isdisjoint(words.words(entry.name))
            near = 9 * (whole - value) <= 10 * value and (plainly or 10 * value <= 11 * (whole - value))
            if near or (plainly and doubtful):
                raise _unclear(entry, "may be a total, but is not the sum of the parties next to it")
            if plainly:
                notes.append(f"Counted {entry} as a party, since it is not a sum of others.")
    _require_nothing_after(entries, labels, totals, [i for i in parties if i not in kept], parties)
    _question_sums([entries[i] for i in parties], [values[i] for i in parties], {entries[i] for i in kept}, notes)
    _note_subtotals(entries, values, excluded, parties, notes)
    return totals


def _sums(positions: Sequence[int], labels: Sequence[Label], values: Sequence[Rational]) -> set[int]:
    """The entries that may be totals by their label, and are the sum of a run of parties beside them."""
    found: set[int] = set()
    shortest = {Label.TOTAL: 1, Label.NONE: 2, Label.EITHER: 1 if labels.count(Label.EITHER) > 1 else 2}
    for order in (positions, positions[::-1], positions):
        running, count, starts = ZERO, 0, {ZERO: 0}  # a run starts at an end or at a total
        for i in order:
            label = labels[i]
            if label in shortest:
                length = count - starts.get(running - values[i], count)
                if length >= shortest[label]:
                    found.add(i)
            if i in found or label is Label.TOTAL:
                starts.setdefault(running, count)
            elif label is not Label.NONE:
                running, count = running + values[i], count + 1
    return found


def _note_subtotals(
    entries: Sequence[Entry], values: Sequence[Rational], excluded: set[int], parties: list[int], notes: list[str]
) -> None:
    """An excluded total that only the last few parties add up to suggests that those are subtotals."""
    counted = set(parties)
    for i in sorted(excluded):
        first, rest = i, values[i]
        while rest > 0 and first - 1 in counted:
            first -= 1
            rest -= values[first]
        if rest == 0 and i - first >= 3 and first > parties[0]:
            names = listed([quoted(entry.name) for entry in entries[first:i]])
            notes.append(f"Counted {names} as parties, but they add up to {entries[i]} and may be subtotals.")


def _require_nothing_after(
    entries: Sequence[Entry], labels: Sequence[Label], totals: set[int], unsure: list[int], parties: list[int]
) -> None:
    """What follows the only total at the foot of a table is often not a party."""
    last = max(totals, default=0)
    after = next((entries[i] for i in unsure if i > last), None)
    if not (totals and after and parties[0] < min(totals) and labels[last] is Label.TOTAL):
        return
    if words.SUBTOTAL.isdisjoint(words.words(entries[last].name)):
        raise _unclear(after, f"comes after the total in {entries[last].place}")


def _question_sums(entries: list[Entry], values: list[Rational], kept: set[Entry], notes: list[str]) -> None:
    """Look for totals under ordinary names, such as a country's. Small or round sums can be chance."""
    n, whole = len(values), sum(values, ZERO)
    if n < 3 or not whole:
        return
    numerators, _ = over_one_denominator(values)
    unit = gcd(*numerators)
    sizes = [x // unit for x in numerators]
    before = [0, *accumulate(sizes)]
    position = {total: i for i, total in enumerate(before)}
    for i, (entry, size) in enumerate(zip(entries, sizes, strict=True)):
        if entry in kept:
            continue
        if 2 * size == before[-1]:
            if size > (10_000 if n == 3 else 20 if i == n - 1 else 100):
                raise _unclear(entry, "is exactly the sum of all the others, so it may be a total")
            notes.append(
                f"Counted {entry} as a party, although it is the sum of all the others; "
                f"if it is a total, give --exclude {quoted(entry.name)}."
            )
        run = max(i - position.get(before[i] - size, i), position.get(before[i + 1] + size, i) - i - 1)
        if run >= 3 and size > 1000 * n * run:
            raise _unclear(entry, f"is exactly the sum of the {run} next to it, so it may be a total")


def _unclear(entry: Entry, cause: str) -> InputError:
    name = quoted(entry.name)
    return InputError(f"{entry} {cause}; give --exclude {name} or, if it is a party, --keep {name}")
