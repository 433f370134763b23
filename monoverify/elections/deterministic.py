"""Hamilton, D'Hondt and Sainte-Laguë, for reference. Ties are reported, never broken."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from monoverify.exact.numbers import ONE, ZERO, Rational, floor
from monoverify.exact.parties import Subset
from monoverify.exact.profile import Profile


@dataclass(frozen=True)
class Apportionment:
    """The seats that are certain. Of the tied parties, any `open_seats` may take one more."""

    seats: tuple[int, ...]
    tied: Subset
    open_seats: int

    @cached_property
    def _tied(self) -> frozenset[int]:
        return frozenset(self.tied)

    def range_of(self, coalition: Subset) -> tuple[int, int]:
        """The fewest and the most seats that the coalition can get, as the tie is broken."""
        sure, inside = sum(self.seats[i] for i in coalition), sum(i in self._tied for i in coalition)
        return sure + max(0, self.open_seats - len(self.tied) + inside), sure + min(inside, self.open_seats)


def _by_priority(profile: Profile, start: list[int], priority: Callable[[Rational, int], Rational]) -> Apportionment:
    """From seats that the method is sure to give, award each next one to the strongest claim."""
    quotas, seats = profile.quotas, list(start)
    claims = [(-priority(q, s), i) for i, (q, s) in enumerate(zip(quotas, seats, strict=True)) if q]
    heapq.heapify(claims)
    for _ in range(profile.house - sum(seats)):
        i = claims[0][1]
        seats[i] += 1
        heapq.heapreplace(claims, (-priority(quotas[i], seats[i]), i))
    best = -claims[0][0] if claims else None
    holding = {i for i, s in enumerate(seats) if s and priority(quotas[i], s - 1) == best}
    waiting = {i for claim, i in claims if -claim == best and holding}
    return Apportionment(
        tuple(s - (i in holding) for i, s in enumerate(seats)), tuple(sorted(holding | waiting)), len(holding)
    )


def hamilton(profile: Profile) -> Apportionment:
    return _by_priority(profile, list(profile.lower_quotas), lambda quota, seats: quota - seats)


def dhondt(profile: Profile) -> Apportionment:
    return _by_priority(profile, list(profile.lower_quotas), lambda quota, seats: quota / (seats + 1))


def sainte_lague(profile: Profile) -> Apportionment:
    # Rounding adds at most half a seat to each party, so this start never overfills the house.
    scale = max(ZERO, 1 - ONE * len(profile.parties) / (2 * profile.house or 1))
    start = [floor(q * scale + ONE / 2) for q in profile.quotas]
    return _by_priority(profile, start, lambda quota, seats: quota / (2 * seats + 1))


METHODS = {
    "hamilton": ("Hamilton", hamilton),
    "dhondt": ("D'Hondt", dhondt),
    "sainte-lague": ("Sainte-Laguë", sainte_lague),
}
