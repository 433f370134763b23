"""Systematic rounding (Madow 1949), which induces Grimmett's method."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import floor

from monoverify.exact.numbers import ONE, ZERO, Scalar
from monoverify.exact.parties import Subset
from monoverify.fast_paths.systematic import ShuffledSweep, Sweep
from monoverify.model.rule import in_every_order, rule


@rule(skip_zeros=True)
def systematic(p: Sequence[Scalar]) -> dict[Subset, Scalar]:
    """Line the residues up, and select those that contain one of the points u, u + 1, … for uniform u."""
    ends = list(accumulate(p, initial=ZERO))
    cuts = sorted([*(end - floor(end) for end in ends), ONE])
    law: dict[Subset, Scalar] = {}
    for start, stop in pairwise(cuts):
        if start < stop:
            passed = [floor(end - (start + stop) / 2) for end in ends]
            chosen = tuple(i for i in range(len(p)) if passed[i] < passed[i + 1])
            law[chosen] = law.get(chosen, 0) + stop - start
    return law


SYSTEMATIC = replace(systematic, is_builtin=True, aliases=("grimmett",), design=Sweep)
SYSTEMATIC_SHUFFLED = in_every_order(SYSTEMATIC, ShuffledSweep, limit=12)
