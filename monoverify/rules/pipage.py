"""Pipage rounding, or the pivotal method (Deville and Tillé 1998; Srinivasan 2001)."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from monoverify.exact.numbers import ONE, ZERO, Scalar
from monoverify.fast_paths.pipage import Carrier, ShuffledCarrier
from monoverify.model.procedure import Choose
from monoverify.model.rule import in_every_order, rule


def moves(p: Sequence[Scalar]) -> list[tuple[list[Scalar], Scalar]]:
    """The two ways to settle one of the first two fractional residues, with their weights."""
    fractional = [i for i, x in enumerate(p) if 0 < x < 1][:2]
    ways = []
    for up, down in permutations(fractional, 2):
        total, after = p[up] + p[down], list(p)
        after[up], after[down], weight = (total, ZERO, p[up]) if total <= 1 else (ONE, total - 1, 1 - p[down])
        ways.append((after, weight))
    return ways


@rule(skip_zeros=True)
def pipage(p: list[Scalar], choose: Choose) -> list[int]:
    """Shift mass between the first two fractional residues until one is 0 or 1, and repeat."""
    while ways := moves(p):
        p, _ = ways[choose([weight for _, weight in ways])]
    return [i for i, x in enumerate(p) if x == 1]


PIPAGE = replace(pipage, is_builtin=True, aliases=("pivotal",), design=Carrier)
PIPAGE_SHUFFLED = replace(in_every_order(PIPAGE, ShuffledCarrier, limit=12), divides_for_each_subset=True)
