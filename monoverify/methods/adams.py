"""The divisor method of Adams, which rounds up."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import Rational
from monoverify.model.method import method
from monoverify.model.ties import Apportionment, by_divisors


@method(name="adams")
def adams(votes: Sequence[Rational], house: int) -> Apportionment:
    """A party with s seats claims the next with votes / s.

    >>> ADAMS([7, 2, 1], 5)
    {(3, 1, 1): mpq(1,1)}
    """
    return by_divisors(votes, house, lambda s: s)


ADAMS = replace(adams, is_builtin=True, is_deterministic=True)
