"""The apportionment method that a certificate is about, and an election under it."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from math import comb
from typing import Any, NamedTuple

from monoverify.checker.apportioning import Tie
from monoverify.checker.elections import Coalition, Election, Seats, vector
from monoverify.checker.inputs import Input
from monoverify.checker.refusals import ENTRY_LIMIT, OUTCOME_LIMIT, demand, within
from monoverify.checker.rules import Rule


class Method(NamedTuple):
    name: str
    define: Callable[[list[Fraction], int], Tie | dict[Seats, Fraction]]


class Apportioned(Election):
    """An election under a method. An empty house has one outcome, and the method is not asked."""

    def __init__(self, method: Method, votes: list[Fraction], house: Any) -> None:
        demand(house is not None, f"{method.name} is an apportionment method, which needs votes and a house size")
        super().__init__(votes, house)
        self.method = method
        self.law = method.define(votes, house) if house else {(0,) * len(votes): Fraction(1)}

    @cached_property
    def outcomes(self) -> dict[Seats, Fraction]:
        if not isinstance(self.law, Tie):
            return self.law
        sure, tied, open_seats = self.law
        within(ways := comb(len(tied), open_seats), OUTCOME_LIMIT, "the number of ways to break a tie")
        within(ways * len(sure), ENTRY_LIMIT, "outcomes × parties")
        return {
            tuple(seats + 1 if i in winners else seats for i, seats in enumerate(sure)): Fraction(1, ways)
            for winners in map(set, combinations(tied, open_seats))
        }

    def seat_law(self, members: Coalition) -> dict[int, Fraction]:
        """The number of members who win in a tie is hypergeometric, so its outcomes need no listing."""
        if not isinstance(self.law, Tie):
            return super().seat_law(members)
        sure, tied, open_seats = self.law
        inside, outside, held = len(tied & members), len(tied - members), sum(sure[i] for i in members)
        return {
            held + won: Fraction(comb(inside, won) * comb(outside, open_seats - won), comb(len(tied), open_seats))
            for won in range(max(0, open_seats - outside), min(inside, open_seats) + 1)
        }


def election_under(rule: Rule | Method, values: Any, n: int, house: Any, working: Any) -> Election:
    """An input as a certificate gives it."""
    if isinstance(rule, Rule):
        return Input(rule, values, n, house, working)
    demand(working is None, "it has working probabilities where none belong")
    return Apportioned(rule, vector(values, n), house)
