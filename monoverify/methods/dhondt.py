"""The divisor method of D'Hondt and Jefferson, which rounds down."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import Rational
from monoverify.model.method import method
from monoverify.model.ties import Apportionment, by_divisors


@method(name="dhondt")
def dhondt(votes: Sequence[Rational], house: int) -> Apportionment:
    """A party with s seats claims the next with votes / (s + 1).

    >>> DHONDT([7, 2, 1], 5)
    {(4, 1, 0): mpq(1,1)}
    """
    return by_divisors(votes, house, lambda s: s + 1)


DHONDT = replace(dhondt, is_builtin=True, is_deterministic=True, aliases=("d'hondt", "jefferson"))
