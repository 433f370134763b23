"""The rule that the checkpoints beside it are about. They hold its digest, so this file never changes."""

from itertools import combinations
from math import prod

ONE = 1


def sampford(p, k):
    def weight(chosen):
        return sum(ONE - p[i] for i in chosen) * prod(x if i in chosen else ONE - x for i, x in enumerate(p))

    return {chosen: weight(chosen) for chosen in combinations(range(len(p)), k)}
