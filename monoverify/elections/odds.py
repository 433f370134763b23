"""Quotas, residues, and a coalition's whole seat law."""

from __future__ import annotations

from dataclasses import dataclass, field

from monoverify.elections.election import Election, Rules, Votes, methods, require_within_limits
from monoverify.elections.layout import bar, chance, law_blocks, law_json, span, tie_note
from monoverify.elections.party_odds import PartyOdds
from monoverify.exact.enclosure import Value, to_json
from monoverify.exact.numbers import Number, decimal
from monoverify.exact.parties import Labels, Subset
from monoverify.exact.showing import given_number
from monoverify.methods.dhondt import DHONDT
from monoverify.methods.hamilton import HAMILTON
from monoverify.methods.sainte_lague import SAINTE_LAGUE
from monoverify.model.method import MethodLaw, law_at
from monoverify.model.ties import Apportionment
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.display import Block, Json, Result, Table, braces, lines
from monoverify.support.errors import InputError

_REFERENCE = {HAMILTON: "Hamilton", DHONDT: "D'Hondt", SAINTE_LAGUE: "Sainte-Laguë"}
_TITLES = {method.name: title for method, title in _REFERENCE.items()}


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
    """`odds` is by rule. A party's chance of the extra seat is its residue, under all but those in `methods`."""

    election: Election
    rules: tuple[str, ...]
    coalition: tuple[str, ...] | None
    threshold: int | None
    odds: dict[str, CoalitionOdds]
    reference: dict[str, Apportionment]
    methods: dict[str, PartyOdds] = field(default_factory=dict)

    @property
    def law(self) -> dict[int, Value] | None:
        """The coalition's seat law under the first rule."""
        return self.odds[self.rules[0]].law if self.odds else None

    @property
    def _members(self) -> Subset:
        return self.election.profile.parties.subset(self.coalition or ())

    @property
    def rounding_rules(self) -> tuple[str, ...]:
        return tuple(name for name in self.rules if name not in self.methods)

    def party_table(self, exact: bool = False) -> Table:
        profile = self.election.profile
        quotas = [str(q) if exact else decimal(q, len(str(int(q))) + 4) for q in profile.quotas]
        columns = [
            ("party", "<", list(self.election.parties)),
            ("votes", ">", [given_number(x, exact) for x in self.election.votes]),
            ("quota", ">", quotas),
        ]
        if self.rounding_rules:
            columns += [
                ("lower", ">", [str(low) for low in profile.lower_quotas]),
                ("extra seat", "<", [chance(x, exact) for x in profile.residues]),
                ("", "<", [bar(x, 8) for x in profile.residues]),
            ]
        for name, odds in self.methods.items():
            columns += [(heading, ">", cells) for heading, cells in odds.columns(name, exact)]
        for name, method in self.reference.items():
            if name not in self.methods:
                columns.append((_TITLES[name], ">", [span(*method.range_of((i,))) for i in range(len(quotas))]))
        header, sides, cells = zip(*columns, strict=True)
        return Table(header, list(zip(*cells, strict=True)), "".join(sides))

    def blocks(self, exact: bool = False) -> list[Block]:
        profile = self.election.profile
        blocks: list[Block] = [*lines(self.election.notes), self.party_table(exact)]
        if self.rounding_rules:
            opening = f"Under {', '.join(self.rounding_rules)}, lower" if self.methods else "Lower"
            blocks.append(
                f"{opening} quotas fill {profile.house - profile.k} of {profile.house} seats and {profile.k} are "
                "drawn. A party's chance of the extra seat is its residue."
            )
        blocks += [tie_note(name, odds.tied) for name, odds in self.methods.items() if odds.tied]
        for name, method in self.reference.items():
            if method.tied and name not in self.methods:
                tied = braces(profile.parties.named(method.tied))
                blocks.append(f"{_TITLES[name]} has a tie: {method.open_seats} of {tied} would get one more seat.")
        if self.coalition is None:
            return blocks
        fixed = ", ".join(f"{_TITLES[name]} {span(*m.range_of(self._members))}" for name, m in self.reference.items())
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
        others = {"methods": {name: odds.to_json() for name, odds in self.methods.items()}} if self.methods else {}
        return self.election.to_json() | asked | first | {"rules": by_rule, "reference": reference} | others


def seats(
    votes: Votes,
    house: int,
    *,
    rule: Rules = "sampford",
    coalition: Labels | None = None,
    threshold: int | None = None,
    min_share: Number | None = None,
) -> Seats:
    """The lottery's odds under one rule or method, or several, beside three deterministic methods.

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
    odds, by_party = {}, {}
    for each in rules:
        law = law_at(each, profile)
        if isinstance(law, MethodLaw):
            by_party[each.name] = PartyOdds.of(law)
        if members is not None:
            at_threshold = None if threshold is None else law.at_least(members, threshold)
            odds[each.name] = CoalitionOdds(law.seats(members), law.at_least(members, house // 2 + 1), at_threshold)
        elif not each.is_builtin:
            law.seats(())  # the residues are a rule's chances only if its marginals are right
    named = None if members is None else profile.parties.named(members)
    reference = {method.name: method.definition(profile.given, profile.house) for method in _REFERENCE}
    return Seats(election, tuple(each.name for each in rules), named, threshold, odds, reference, by_party)
