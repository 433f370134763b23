"""Hamilton's method of largest remainders."""

from collections.abc import Sequence
from dataclasses import replace

from monoverify.exact.numbers import Rational, floor
from monoverify.model.method import method
from monoverify.model.ties import Apportionment, by_strongest_claim


@method(name="hamilton")
def hamilton(votes: Sequence[Rational], house: int) -> Apportionment:
    """Give each party its lower quota, and the seats left to the largest residues.

    >>> HAMILTON([7, 2, 1], 5)
    {(4, 1, 0): mpq(1,2), (3, 1, 1): mpq(1,2)}
    """
    total = sum(votes)
    lower_quotas = [floor(house * v / total) for v in votes]
    return by_strongest_claim(votes, house, lower_quotas, lambda v, seats: house * v / total - seats)


HAMILTON = replace(hamilton, is_builtin=True, is_deterministic=True, aliases=("largest-remainder", "hare-niemeyer"))
