"""The axioms on one input, for a method that no rounding rule induces, and so may leave the quotas."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations
from math import ceil, comb, floor

from monoverify.axioms.demands import Demand
from monoverify.axioms.lottery import Lottery
from monoverify.axioms.written import axiom
from monoverify.model.rule import SHUFFLE_LIMIT
from monoverify.support import limits


@axiom(over="elections")
def quota(x: Lottery) -> Iterator[Demand]:
    for i, share in enumerate(x.quotas):
        yield x.at_least([i], floor(share)) == 1
        yield x.at_least([i], ceil(share) + 1) == 0


@axiom(name="ex-ante-proportionality", over="elections")
def proportionality(x: Lottery) -> Iterator[Demand]:
    for i, share in enumerate(x.quotas):
        yield x.expected_seats([i]) == share


@axiom(name="full-support", over="elections")
def full_support(x: Lottery) -> Iterator[Demand]:
    fractional = [i for i, residue in enumerate(x.residues) if residue]
    limits.require_at_most(comb(len(fractional), x.k), limits.OUTCOMES, "outcomes that meet quota")
    for up in combinations(fractional, x.k):
        yield x.chance_of([lower + 1 if i in up else lower for i, lower in enumerate(x.lower_quotas)]) > 0


@axiom(over="elections")
def neutrality(x: Lottery) -> Iterator[Demand]:
    limits.require_at_most(x.n, SHUFFLE_LIMIT, "parties to try in every order")
    for order in permutations(range(x.n)):
        reordered = x._in_order(order)
        for outcome in x.outcomes:
            yield x.chance_of(outcome) == reordered.chance_of([outcome[i] for i in order])


FOR_METHODS = {
    each.name: replace(each, is_builtin=True)
    for each in (quota, proportionality, full_support, replace(neutrality, max_parties=SHUFFLE_LIMIT))
}
