"""Elections that a user lists, in Python or in a file."""

import os
import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from monoverify.exact.parties import Vector
from monoverify.exact.profile import Profile
from monoverify.existence.domain import Election
from monoverify.existence.question import ELECTIONS_LIMIT, HOUSE_LIMIT, PARTIES_LIMIT
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.errors import InputError, brief
from monoverify.support.files import FilePath, read_limited

FILE_LIMIT, DIGITS_LIMIT = 1_000_000, 100

_COMMENT = re.compile(r"#(\s.*)?$")
"""A space must follow the sign, so that a spreadsheet's #N/A is refused and not skipped."""

Elections: TypeAlias = FilePath | Iterable[Vector]


def read_elections(given: Elections, house: int | None) -> list[Election]:
    """Vectors of votes; or a file with one a line, where "@ H" after the votes gives a house of its own."""
    is_file = isinstance(given, str | os.PathLike)
    entries = _lines(given) if is_file else ((f"election {i}", x) for i, x in enumerate(given, 1))  # type: ignore[arg-type]
    elections, first = dict[Election, None](), None
    for where, entry in entries:
        try:
            profile = _profile(entry, house)
            profile = profile.in_order_of(first := first or profile)
        except InputError as error:
            raise type(error)(f"{where}: {error}") from None
        elections[Election(tuple(int(v) if v.denominator == 1 else v for v in profile.given), profile.house)] = None
        limits.require_at_most(len(elections), ELECTIONS_LIMIT, "elections")
    if not elections:
        raise InputError("no election is given")
    return list(elections)


def _lines(path: FilePath) -> Iterator[tuple[str, str]]:
    """Each election with commas between its votes, also where a spreadsheet has saved semicolons, tabs or quotes."""
    data = read_limited(path, FILE_LIMIT)
    try:
        text = data.decode("utf-16" if data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not text in UTF-8 or UTF-16") from None
    for number, line in enumerate(text.splitlines(), 1):
        where, content = f"{path}, line {number}", _COMMENT.sub("", line).replace('"', "").rstrip(",;\t ")
        if "," in content and ";" in content:
            raise InputError(f"{where}: it has both commas and semicolons; write a decimal with a point")
        if content:
            yield where, content if "," in content else re.sub("[;\t]", ",", content)


def _profile(entry: Vector, house: int | None) -> Profile:
    if isinstance(entry, str) and "@" in entry:
        entry, _, seats = (part.strip() for part in entry.rpartition("@"))
        if not (seats.isascii() and seats.isdigit() and len(seats) < DIGITS_LIMIT):
            raise InputError(f"the house size must be a whole number, not '{brief(seats)}'")
        house = int(seats)
    if house is None:
        raise InputError("it has no house size; give --house, or write @ and the size after the votes")
    profile = Profile.from_votes(entry, whole_number(house, "the house size", 1, HOUSE_LIMIT))
    limits.require_at_most(len(profile.parties), PARTIES_LIMIT, "parties")
    limits.require_at_most(max(len(str(v)) for v in profile.given), DIGITS_LIMIT, "digits in a party's votes")
    return profile
