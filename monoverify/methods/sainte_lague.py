"""The divisor method of Sainte-Laguë and Webster, which rounds at the arithmetic mean."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import ONE, Rational
from monoverify.model.method import method
from monoverify.model.ties import Apportionment, by_divisors


@method(name="sainte-lague")
def sainte_lague(votes: Sequence[Rational], house: int) -> Apportionment:
    """A party with s seats claims the next with votes / (s + 1/2).

    >>> SAINTE_LAGUE([7, 2, 1], 5)
    {(4, 1, 0): mpq(1,2), (3, 1, 1): mpq(1,2)}
    """
    return by_divisors(votes, house, lambda s: s + ONE / 2)


SAINTE_LAGUE = replace(sainte_lague, is_builtin=True, is_deterministic=True, aliases=("sainte-laguë", "webster"))
