"""The classical paradoxes, for a lottery: can its two laws be coupled so that the paradox never occurs?

A mixture of deterministic methods that avoid the paradox gives such a coupling, which is how Gölz, Peters and
Procaccia (arXiv:2202.11061) define these axioms. For a method with one outcome they are the classical ones.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from monoverify.axioms.demands import Demand
from monoverify.axioms.lottery import Lottery
from monoverify.axioms.written import axiom
from monoverify.model.seat_law import Outcome
from monoverify.support import limits

PARTIES_LIMIT = 1_000


@axiom(name="house-coupling", over="houses")
def house_coupling(before: Lottery, after: Lottery) -> Iterator[Demand]:
    """When the house grows by one seat, the laws can be coupled so that no party loses a seat."""
    yield before.couples_with(after, lambda old, new: all(x <= y for x, y in zip(old, new, strict=True)))


@axiom(name="population-monotonicity", over="elections")
def population_monotonicity(before: Lottery, after: Lottery) -> Iterator[Demand]:
    """The laws can be coupled so that no party whose votes rise loses a seat while one whose votes fall gains."""
    old, new = before.votes, after.votes
    yield from _never_at_the_cost_of(
        before, after, [(i, j) for i, j in _pairs(before) if new[i] >= old[i] and new[j] <= old[j]]
    )


@axiom(name="relative-population-monotonicity", over="elections")
def relative_population_monotonicity(before: Lottery, after: Lottery) -> Iterator[Demand]:
    """As population-monotonicity, whenever the first party's votes grow by at least the factor of the second's."""
    old, new = before.votes, after.votes
    yield from _never_at_the_cost_of(
        before, after, [(i, j) for i, j in _pairs(before) if new[i] * old[j] >= old[i] * new[j]]
    )


def _pairs(x: Lottery) -> Iterator[tuple[int, int]]:
    limits.require_at_most(x.n, PARTIES_LIMIT, "parties to compare in pairs")
    return permutations(range(x.n), 2)


def _never_at_the_cost_of(before: Lottery, after: Lottery, pairs: Sequence[tuple[int, int]]) -> Iterator[Demand]:
    """In none of the pairs does the first party lose a seat while the second gains one."""
    protected = set(pairs)

    def is_no_paradox(old: Outcome, new: Outcome) -> bool:
        losers = [i for i in range(before.n) if new[i] < old[i]]
        gainers = [j for j in range(before.n) if new[j] > old[j]]
        return not any((i, j) in protected for i in losers for j in gainers)

    if pairs:
        yield before.couples_with(after, is_no_paradox)


PARADOX_AXIOMS = (
    replace(house_coupling, is_builtin=True),
    replace(
        population_monotonicity,
        is_builtin=True,
        premise="it needs a party whose votes do not fall and another whose votes do not rise; "
        "to compare rates of growth, use relative-population-monotonicity",
    ),
    replace(relative_population_monotonicity, is_builtin=True, premise="it needs two parties"),
)
