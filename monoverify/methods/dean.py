"""The divisor method of Dean, which rounds at the harmonic mean."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import ONE, Rational
from monoverify.model.method import method
from monoverify.model.ties import Apportionment, by_divisors


@method(name="dean")
def dean(votes: Sequence[Rational], house: int) -> Apportionment:
    """A party with s seats claims the next with votes over the harmonic mean of s and s + 1.

    >>> DEAN([7, 2, 1], 5)
    {(3, 1, 1): mpq(1,1)}
    """
    return by_divisors(votes, house, lambda s: s * (s + 1) / (s + ONE / 2))


DEAN = replace(dean, is_builtin=True, is_deterministic=True)
