"""The users' code that the certificates in this folder are about."""

from itertools import accumulate, pairwise
from math import floor

import monoverify


@monoverify.axiom
def one_of_two_gains(before, after):
    yield monoverify.either(*(before.at_least([0, j], 2) < after.at_least([0, j], 2) for j in (1, 2)))


@monoverify.method
def grimmett(votes, house, choose):
    u = choose.uniform()
    ends = accumulate((house * v / sum(votes) for v in votes), initial=0)
    return [floor(b + u) - floor(a + u) for a, b in pairwise(ends)]


@monoverify.rule(near=True)
def successive(p, k, choose):
    drawn = set()
    while len(drawn) < k:
        drawn.add(choose({i: x for i, x in enumerate(p) if i not in drawn}))
    return drawn
