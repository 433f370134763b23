"""One election as the commands on real data see it: votes as read, a house, and a legal threshold."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

from monoverify.catalogue.registry import MethodLike, find, get_method
from monoverify.exact.numbers import ZERO, Number, Rational, plain, rational
from monoverify.exact.parties import Vector
from monoverify.exact.profile import Profile
from monoverify.model.law import Law
from monoverify.model.method import AnyMethod
from monoverify.model.rule import Rule
from monoverify.support.display import Json, braces
from monoverify.support.errors import InputError, brief
from monoverify.tables import Reading

Votes: TypeAlias = Vector | Reading
Rules: TypeAlias = MethodLike | Iterable[MethodLike]


@dataclass(frozen=True)
class Election:
    """`votes` are as given. In the profile, parties under the legal threshold have none."""

    votes: tuple[Rational, ...]
    profile: Profile
    under_threshold: tuple[str, ...]
    notes: tuple[str, ...]

    @classmethod
    def of(cls, votes: Votes, house: int, min_share: Number | None = None) -> Election:
        notes = votes.notes if isinstance(votes, Reading) else ()
        cast = Profile.from_votes(votes.votes if isinstance(votes, Reading) else votes, house)
        share = ZERO if min_share is None else _share(min_share)
        least, named = share * sum(cast.given), dict(zip(cast.parties.labels, cast.given, strict=True))
        under = tuple(label for label, x in named.items() if x < least)
        if not under:
            return cls(cast.given, cast, (), notes)
        if len(under) == len(named):
            raise InputError(f"no party reaches the minimum share of {brief(plain(share * 100))}%")
        profile = Profile.from_votes(named | dict.fromkeys(under, ZERO), house)
        note = f"Under {brief(plain(share * 100))}% of the votes, and so without seats: {braces(under)}."
        return cls(cast.given, profile, under, (*notes, note))

    @property
    def parties(self) -> tuple[str, ...]:
        return self.profile.parties.labels

    def by_party(self, values: Iterable[object]) -> dict[str, str]:
        return dict(zip(self.parties, map(str, values), strict=True))

    def to_json(self) -> Json:
        return {
            "house": self.profile.house,
            "votes": self.by_party(self.votes),
            "quotas": self.by_party(self.profile.quotas),
            "lower_quotas": dict(zip(self.parties, self.profile.lower_quotas, strict=True)),
            "residues": self.by_party(self.profile.residues),
            "under_threshold": list(self.under_threshold),
            "notes": list(self.notes),
        }


def _share(given: Number) -> Rational:
    is_percent = isinstance(given, str) and given.strip().endswith("%")
    share = rational(str(given).strip()[:-1]) / 100 if is_percent else rational(given)
    if not (0 <= share < 1 or (is_percent and share == 1)):
        raise InputError(f"the minimum share {brief(given)} is not below 1; write five percent as 5% or 0.05")
    return share


def require_within_limits(rules: Iterable[AnyMethod], *elections: Election) -> None:
    """Refuse at once if a seat law under any of the rounding rules would be refused."""
    for rule, election in product(rules, elections):
        if isinstance(rule, Rule):
            Law(rule, election.profile).design.require_countable()


def methods(rules: Rules) -> list[AnyMethod]:
    """The rounding rules and methods, given as one, as a list, or as text with commas between them, each once."""
    given = [rules] if isinstance(rules, str) or not isinstance(rules, Iterable) else rules
    parts = [part for rule in given for part in (map(str.strip, rule.split(",")) if isinstance(rule, str) else [rule])]
    found = list(dict.fromkeys(find(get_method(part)) for part in dict.fromkeys(parts)))
    if not found or len({rule.name for rule in found}) < len(found):
        raise InputError("give at least one rule, and no two of the same name")
    return found
