"""The built-in apportionment methods, each from its definition.

A deterministic method meets the strongest claims to seats. Where equal claims compete for the last seats, every
way to break that tie is equally likely.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple

from monoverify.checker.elections import Seats

Claim = tuple[tuple[bool, Fraction], int]
"""Its strength, which is whether it is infinite and then a number; and the party that makes it."""


class Tie(NamedTuple):
    """Each party has its `sure` seats, and any `open_seats` of the `tied` parties get one more."""

    sure: Seats
    tied: frozenset[int]
    open_seats: int


def strongest(claims: Sequence[Claim], start: Sequence[int], house: int) -> Tie:
    """Fill the house from the seats at the start. No party may make two equal claims."""
    ranking, seats = sorted(claims, reverse=True), list(start)
    best_unmet, _ = ranking[house - sum(start)]
    for strength, i in ranking:
        if strength > best_unmet:
            seats[i] += 1
    return Tie(tuple(seats), frozenset(i for strength, i in ranking if strength == best_unmet), house - sum(seats))


def hamilton(votes: list[Fraction], house: int) -> Tie:
    """Each party gets its lower quota, and claims one more seat with its residue."""
    total = sum(votes)
    quotas = [house * v / total for v in votes]
    return strongest([((False, q % 1), i) for i, q in enumerate(quotas)], [floor(q) for q in quotas], house)


def by_divisors(square: Callable[[int], Fraction]) -> Callable[[list[Fraction], int], Tie]:
    """A party with v > 0 votes and s seats claims the next with v / d(s), where `square` gives d(s)².

    Claims with d(s) = 0 are infinite, and rank among themselves by votes. Since s ≤ d(s) ≤ s + 1, a party has
    floor(v / price) claims that reach a price, or one more. So with n parties, at most `house` claims reach
    total / (house − n), and all of those are met; more than `house` reach total / (house + n), and no weaker one
    matters. That leaves a few claims to rank, however large the house.
    """

    def method(votes: list[Fraction], house: int) -> Tie:
        n, total = len(votes), sum(votes)
        start = [floor(v * max(house - n, 0) / total) for v in votes]
        claims = [
            ((False, v * v / square(s)) if square(s) else (True, v), i)
            for i, v in enumerate(votes)
            if v
            for s in range(start[i], floor(v * (house + n) / total) + 1)
        ]
        return strongest(claims, start, house)

    return method


METHODS: dict[str, Callable[[list[Fraction], int], Tie | dict[Seats, Fraction]]] = {
    "hamilton": hamilton,
    "dhondt": by_divisors(lambda s: Fraction(s + 1) ** 2),
    "sainte-lague": by_divisors(lambda s: (s + Fraction(1, 2)) ** 2),
    "adams": by_divisors(lambda s: Fraction(s) ** 2),
    "dean": by_divisors(lambda s: Fraction(2 * s * (s + 1), 2 * s + 1) ** 2),
    "huntington-hill": by_divisors(lambda s: Fraction(s * (s + 1))),
}
