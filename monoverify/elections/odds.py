"""Quotas, residues, and a coalition's whole seat law."""

from __future__ import annotations

from dataclasses import dataclass

from monoverify.elections.deterministic import METHODS, Apportionment
from monoverify.elections.election import Election, Rules, Votes, methods, require_within_limits
from monoverify.elections.layout import bar, chance, law_blocks, law_json
from monoverify.exact.enclosure import Value, to_json
from monoverify.exact.numbers import Number, decimal
from monoverify.exact.parties import Labels, Subset
from monoverify.exact.showing import given_number
from monoverify.model.law import Law
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.display import Block, Json, Result, Table, braces, lines
from monoverify.support.errors import InputError


@dataclass(frozen=True)
class CoalitionOdds:
    """Under one rule: seats → probability, and the chances of a majority and of the threshold asked for."""

    law: dict[int, Value]
    majority: Value
    at_threshold: Value | None

    def to_json(self) -> Json:
        return {
            "law": law_json(self.law),
            "majority": to_json(self.majority),
            "at_threshold": None if self.at_threshold is None else to_json(self.at_threshold),
        }


@dataclass(frozen=True, repr=False)
class Seats(Result):
    """A party's chance of the extra seat is its residue, under every rule. `odds` is by rule."""

    election: Election
    rules: tuple[str, ...]
    coalition: tuple[str, ...] | None
    threshold: int | None
    odds: dict[str, CoalitionOdds]
    reference: dict[str, Apportionment]

    @property
    def law(self) -> dict[int, Value] | None:
        """The coalition's seat law under the first rule."""
        return self.odds[self.rules[0]].law if self.odds else None

    @property
    def _members(self) -> Subset:
        return self.election.profile.parties.subset(self.coalition or ())

    def party_table(self, exact: bool = False) -> Table:
        profile = self.election.profile
        rows = [
            (
                label,
                given_number(self.election.votes[i], exact),
                str(quota) if exact else decimal(quota, len(str(profile.lower_quotas[i])) + 4),
                str(profile.lower_quotas[i]),
                chance(profile.residues[i], exact),
                bar(profile.residues[i], 8),
                *(_span(*method.range_of((i,))) for method in self.reference.values()),
            )
            for i, (label, quota) in enumerate(zip(self.election.parties, profile.quotas, strict=True))
        ]
        header = ("party", "votes", "quota", "lower", "extra seat", "", *(title for title, _ in METHODS.values()))
        return Table(header, rows, "<>>><<>>>")

    def blocks(self, exact: bool = False) -> list[Block]:
        profile = self.election.profile
        blocks: list[Block] = [*lines(self.election.notes), self.party_table(exact)]
        blocks.append(
            f"Lower quotas fill {profile.house - profile.k} of {profile.house} seats and {profile.k} are drawn. "
            "A party's chance of the extra seat is its residue."
        )
        for name, method in self.reference.items():
            if method.tied:
                tied = braces(profile.parties.named(method.tied))
                blocks.append(f"{METHODS[name][0]} has a tie: {method.open_seats} of {tied} would get one more seat.")
        if self.coalition is None:
            return blocks
        fixed = ", ".join(
            f"{METHODS[name][0]} {_span(*m.range_of(self._members))}" for name, m in self.reference.items()
        )
        rows = [[f"a majority, ≥ {profile.house // 2 + 1}", *(chance(x.majority, exact) for x in self.odds.values())]]
        if self.threshold is not None:
            rows.append([f"≥ {self.threshold} seats", *(chance(x.at_threshold, exact) for x in self.odds.values())])
        laws = law_blocks({name: x.law for name, x in self.odds.items()}, exact)
        return [*blocks, f"Seats of {braces(self.coalition)} ({fixed}):", *laws, Table(("chance of", *self.odds), rows)]

    def _opening(self) -> int:
        return 0 if self.coalition is None else len(lines(self.election.notes)) + 1

    def to_json(self) -> Json:
        parties = self.election.profile.parties
        reference = {
            name: {
                "seats": dict(zip(parties.labels, method.seats, strict=True)),
                "tied": list(parties.named(method.tied)),
                "open_seats": method.open_seats,
            }
            for name, method in self.reference.items()
        }
        by_rule = {name: odds.to_json() for name, odds in self.odds.items()}
        first = by_rule.get(self.rules[0], dict.fromkeys(("law", "majority", "at_threshold")))
        asked = {
            "rule": self.rules[0],
            "coalition": self.coalition and list(self.coalition),
            "threshold": self.threshold,
        }
        return self.election.to_json() | asked | first | {"rules": by_rule, "reference": reference}


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low} to {high}"


def seats(
    votes: Votes,
    house: int,
    *,
    rule: Rules = "sampford",
    coalition: Labels | None = None,
    threshold: int | None = None,
    min_share: Number | None = None,
) -> Seats:
    """The lottery's odds under one rule or several, beside three deterministic methods.

    >>> seats({"A": 1, "B": 2, "C": 1, "D": 2}, 2, coalition="A,C").law
    {0: mpq(8,21), 1: mpq(4,7), 2: mpq(1,21)}
    """
    rules, election = methods(rule), Election.of(votes, house, min_share)
    profile = election.profile
    if threshold is not None:
        threshold = whole_number(threshold, "the threshold", most=limits.HOUSE)
        if coalition is None:
            raise InputError("a threshold needs a coalition")
    members = None if coalition is None else profile.parties.subset(coalition)
    require_within_limits(rules if members is not None else (), election)
    odds = {}
    for law in (Law(each, profile) for each in rules):
        if members is not None:
            at_threshold = None if threshold is None else law.at_least(members, threshold)
            odds[law.rule.name] = CoalitionOdds(law.seats(members), law.at_least(members, house // 2 + 1), at_threshold)
        elif not law.rule.is_builtin:
            law.seats(())  # the residues are its chances only if its marginals are right
    named = None if members is None else profile.parties.named(members)
    reference = {name: method(profile) for name, (_, method) in METHODS.items()}
    return Seats(election, tuple(each.name for each in rules), named, threshold, odds, reference)
