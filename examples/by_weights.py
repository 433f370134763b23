"""A rule written as a mass function: Sampford's, in its odds form.

monoverify prove selection examples/by_weights.py:by_odds -n 5 -k 2
"""

from collections.abc import Sequence
from itertools import combinations
from math import prod
from typing import Any

import monoverify


@monoverify.rule(skip_zeros=True)
def by_odds(p: Sequence[Any], k: int) -> dict[tuple[int, ...], Any]:
    """Weigh a set by its members' odds, times how far their residues fall short of 1."""
    return {s: sum(1 - p[i] for i in s) * prod(p[i] / (1 - p[i]) for i in s) for s in combinations(range(len(p)), k)}
