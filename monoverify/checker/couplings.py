"""Can two laws be drawn together so that only allowed pairs of outcomes occur? The certificate gives evidence.

They can if it lists a law on allowed pairs whose two marginals are those laws. They cannot if it names a cut:
outcomes of the first law that are more likely than all their allowed partners in the second together, since in
a coupling one of the partners would occur whenever one of those outcomes does.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from monoverify.checker.elections import Election, Seats
from monoverify.checker.reading import number, row, typed
from monoverify.checker.refusals import PAIR_LIMIT, demand, within

Allowed = Callable[[Seats, Seats], object]


def outcome_of(value: Any, election: Election) -> Seats:
    seats = tuple(typed(x, int, "a party's seats") for x in typed(value, list, "an outcome"))
    demand(seats in election.outcomes, "a coupling or a cut lists an outcome that does not occur")
    return seats


def require_coupling(pairs: Any, first: Election, second: Election, allowed: Allowed) -> None:
    marginals = defaultdict[Seats, Fraction](Fraction), defaultdict[Seats, Fraction](Fraction)
    for pair in typed(pairs, list, "a coupling"):
        old, new, mass = row(pair, 3, "a pair of a coupling")
        old, new, mass = outcome_of(old, first), outcome_of(new, second), number(mass)
        demand(mass > 0, "a pair of the coupling has no positive probability")
        demand(allowed(old, new), "the coupling has a pair that the axiom does not allow")
        marginals[0][old] += mass
        marginals[1][new] += mass
    for marginal, election in zip(marginals, (first, second), strict=True):
        is_the_law = all(election.around(mass) == (marginal[x], marginal[x]) for x, mass in election.outcomes.items())
        demand(is_the_law, "the coupling's marginals are not the two laws")


def cut_and_partners(cut: Any, first: Election, second: Election, allowed: Allowed) -> tuple[set[Seats], set[Seats]]:
    outcomes = {outcome_of(seats, first) for seats in typed(cut, list, "a cut")}
    within(len(outcomes) * len(second.outcomes), PAIR_LIMIT, "the number of pairs of outcomes")
    return outcomes, {new for new in second.outcomes if any(allowed(old, new) for old in outcomes)}
