"""The divisor method of Huntington and Hill, which rounds at the geometric mean. The US House uses it."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import Rational
from monoverify.model.method import method
from monoverify.model.ties import Apportionment, by_divisors


@method(name="huntington-hill")
def huntington_hill(votes: Sequence[Rational], house: int) -> Apportionment:
    """A party with s seats claims the next with votes over the geometric mean of s and s + 1.

    >>> HUNTINGTON_HILL([7, 2, 1], 5)
    {(3, 1, 1): mpq(1,1)}
    """
    return by_divisors(votes, house, lambda s: s * (s + 1), squared=True)


HUNTINGTON_HILL = replace(huntington_hill, is_builtin=True, is_deterministic=True, aliases=("equal-proportions",))
