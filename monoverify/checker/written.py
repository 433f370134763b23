"""The built-in axioms that are functions of lotteries, each from its definition.

Such an axiom holds on an instance if its function yields a demand, which is its premise, and all are met.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations
from math import ceil, comb, floor, prod
from typing import Any, NamedTuple

from monoverify.checker.elections import Seats
from monoverify.checker.lottery import Lottery
from monoverify.checker.quantities import Demand
from monoverify.checker.refusals import OUTCOME_LIMIT, within

Demands = Iterator[Demand | bool]


class WrittenAxiom(NamedTuple):
    name: str
    function: Callable[..., Any]
    inputs: int
    over: str
    """With "elections" an input has a house size. With "houses" the second input is the first with one more seat."""


def house_coupling(before: Lottery, after: Lottery) -> Demands:
    """No party loses a seat as the house grows."""
    yield before.couples_with(after, lambda old, new: all(new[i] >= old[i] for i in range(before.n)))


def without_paradox(before: Lottery, after: Lottery, outgrows: Callable[[int, int], bool]) -> Demands:
    """No party loses a seat while one that it outgrows gains a seat. The premise is that there are two such."""

    def allowed(old: Seats, new: Seats) -> bool:
        losers, gainers = ([i for i in range(before.n) if x[i] < y[i]] for x, y in ((new, old), (old, new)))
        return not any(outgrows(i, j) for i in losers for j in gainers)

    if any(outgrows(i, j) for i, j in permutations(range(before.n), 2)):
        yield before.couples_with(after, allowed)


def population_monotonicity(before: Lottery, after: Lottery) -> Demands:
    """One party's votes do not fall, and the other's do not rise."""
    old, new = before.votes, after.votes
    return without_paradox(before, after, lambda i, j: new[i] >= old[i] and new[j] <= old[j])


def relative_population_monotonicity(before: Lottery, after: Lottery) -> Demands:
    """The ratio of one party's votes to the other's does not fall."""
    old, new = before.votes, after.votes
    return without_paradox(before, after, lambda i, j: new[i] * old[j] >= old[i] * new[j])


def in_doubt(x: Lottery) -> list[int]:
    """The parties that may be rounded either way. Any other is independent of all, and adds only equalities."""
    return [i for i in range(x.n) if 0 < x.rounded_up([i]) < 1]


def negative_correlation(x: Lottery) -> Demands:
    """Two parties are rounded up together at most as often as if they were independent."""
    yield True  # there is no premise
    for i, j in combinations(in_doubt(x), 2):
        yield x.rounded_up([i, j]) <= x.rounded_up([i]) * x.rounded_up([j])


def negative_cylinder_dependence(x: Lottery) -> Demands:
    """So are any number of parties, and the same goes for being rounded down."""
    yield True
    parties = in_doubt(x)
    for size in range(2, len(parties) + 1):
        for members in combinations(parties, size):
            yield x.rounded_up(members) <= prod(x.rounded_up([i]) for i in members)
            yield x.rounded_down(members) <= prod(x.rounded_down([i]) for i in members)


def increasing_events(outcomes: Sequence[Seats], parties: Sequence[int]) -> list[frozenset[Seats]]:
    """Such an event about these parties is a union of events "each has at least the seats of this outcome".

    The empty event and the sure one are independent of all others, and are left out.
    """
    events = {frozenset[Seats]()}
    for least in outcomes:
        cone = frozenset(seats for seats in outcomes if all(seats[i] >= least[i] for i in parties))
        events |= {event | cone for event in events}
        within(len(events), OUTCOME_LIMIT, "the number of increasing events")
    return [event for event in events if 0 < len(event) < len(outcomes)]


def negative_association(x: Lottery) -> Demands:
    """Increasing functions of the seats of disjoint sets of parties are not positively correlated.

    Such a function is a constant plus a positive combination of increasing events, so events suffice. An event
    about some parties is one about more, so it suffices to split in two all those whose seats vary.
    """
    yield True
    outcomes = x.outcomes
    parties = [i for i in range(x.n) if any(seats[i] != outcomes[0][i] for seats in outcomes)]
    for size in range(1, len(parties)):
        for ones in combinations(parties[1:], size):
            firsts, seconds = (
                {event: x._among(event) for event in increasing_events(outcomes, side)}
                for side in (ones, [i for i in parties if i not in ones])
            )
            yield from (x._among(a & b) <= firsts[a] * seconds[b] for a in firsts for b in seconds)


def meets_quota(x: Lottery) -> Demands:
    """Each party gets its quota, rounded down or up."""
    for i, quota in enumerate(x.quotas):
        yield x.at_least([i], floor(quota)) == 1
        yield x.at_least([i], ceil(quota) + 1) == 0


def is_proportional(x: Lottery) -> Demands:
    """Each party expects its quota."""
    return (x.expected_seats([i]) == quota for i, quota in enumerate(x.quotas))


def supports_all(x: Lottery) -> Demands:
    """Every outcome that meets quota can occur."""
    live = [i for i in range(x.n) if x.residues[i]]
    within(comb(len(live), x.k), OUTCOME_LIMIT, "the number of outcomes")
    for up in combinations(live, x.k):
        yield x.chance_of(ceil(quota) if i in up else floor(quota) for i, quota in enumerate(x.quotas)) > 0


def ignores_order(x: Lottery) -> Demands:
    """In every order of the parties each outcome is as likely. These fill the other law, so it has no more."""
    within(x.n, 7, "the number of parties to try in every order")
    for order in permutations(range(x.n)):
        other = x._in_order(order)
        yield from (x.chance_of(seats) == other.chance_of(seats[i] for i in order) for seats in x.outcomes)


WRITTEN_AXIOMS = (
    WrittenAxiom("house-coupling", house_coupling, 2, "houses"),
    WrittenAxiom("population-monotonicity", population_monotonicity, 2, "elections"),
    WrittenAxiom("relative-population-monotonicity", relative_population_monotonicity, 2, "elections"),
    WrittenAxiom("negative-correlation", negative_correlation, 1, "residues"),
    WrittenAxiom("negative-cylinder-dependence", negative_cylinder_dependence, 1, "residues"),
    WrittenAxiom("negative-association", negative_association, 1, "residues"),
)
AXIOMS_OF_METHODS = (
    WrittenAxiom("quota", meets_quota, 1, "elections"),
    WrittenAxiom("ex-ante-proportionality", is_proportional, 1, "elections"),
    WrittenAxiom("full-support", supports_all, 1, "elections"),
    WrittenAxiom("neutrality", ignores_order, 1, "elections"),
)
"""For a rounding rule, these have certificates of the kind `single-input`."""
