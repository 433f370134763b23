"""The apportionment method that a certificate is about, and an election under it."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import comb
from typing import Any, NamedTuple

from monoverify.checker.apportioning import Tie, Ties, untied
from monoverify.checker.elections import Coalition, Election, Seats, vector
from monoverify.checker.inputs import Input
from monoverify.checker.laws import in_fractions, shares
from monoverify.checker.refusals import ENTRY_LIMIT, OUTCOME_LIMIT, demand, within
from monoverify.checker.rules import Rule


class Method(NamedTuple):
    name: str
    define: Callable[[list[Fraction], int], Ties]


def ways_to_break(tie: Tie) -> int:
    return comb(len(tie.tied), tie.open_seats)


def broken(tie: Tie) -> Iterator[Seats]:
    for winners in map(set, combinations(tie.tied, tie.open_seats)):
        yield tuple(seats + 1 if i in winners else seats for i, seats in enumerate(tie.sure))


def seats_from(tie: Tie, members: Coalition) -> Iterator[tuple[int, Fraction]]:
    """The number of members who win in a tie is hypergeometric, so its outcomes need no listing."""
    inside, outside, held = len(tie.tied & members), len(tie.tied - members), sum(tie.sure[i] for i in members)
    for won in range(tie.open_seats + 1):
        yield held + won, Fraction(comb(inside, won) * comb(outside, tie.open_seats - won), ways_to_break(tie))


class Apportioned(Election):
    """An election under a method. An empty house has one outcome, and the method is not asked."""

    def __init__(self, method: Method, votes: list[Fraction], house: Any) -> None:
        demand(house is not None, f"{method.name} is an apportionment method, which needs votes and a house size")
        super().__init__(votes, house)
        self.method = method
        self.ties = method.define(votes, house) if house else untied({(0,) * len(votes): Fraction(1)})

    @cached_property
    def outcomes(self) -> dict[Seats, Fraction]:
        within(count := sum(map(ways_to_break, self.ties)), OUTCOME_LIMIT, "the number of ways to break ties")
        within(count * len(self.given), ENTRY_LIMIT, "outcomes × parties")
        law = shares((seats, mass / ways_to_break(tie)) for tie, mass in self.ties.items() for seats in broken(tie))
        return in_fractions(law)

    def seat_law(self, members: Coalition) -> dict[int, Fraction]:
        law = shares((seats, mass * x) for tie, mass in self.ties.items() for seats, x in seats_from(tie, members))
        return in_fractions(law)


def election_under(rule: Rule | Method, values: Any, n: int, house: Any, working: Any) -> Election:
    """An input as a certificate gives it."""
    if isinstance(rule, Rule):
        return Input(rule, values, n, house, working)
    demand(working is None, "it has working probabilities where none belong")
    return Apportioned(rule, vector(values, n), house)
