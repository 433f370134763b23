"""What a rule does at one input: its mass function and its joint inclusion probabilities."""

from __future__ import annotations

from dataclasses import dataclass
from typing import overload

from monoverify.catalogue.registry import MethodLike, RuleLike, find, get_rule
from monoverify.exact.enclosure import DIGITS, Value, rounded, to_json
from monoverify.exact.numbers import ZERO, Rational, plain
from monoverify.exact.parties import Labels, Parties, Vector
from monoverify.exact.profile import Profile
from monoverify.exact.showing import fits_a_paper, number
from monoverify.model.law import Law
from monoverify.model.method import Method
from monoverify.model.rule import Rule
from monoverify.rules.poisson import POISSON
from monoverify.sampling.outcomes import SeatMassFunction, seat_pmf
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.display import Block, Json, Result, Table, braces
from monoverify.support.errors import InputError, brief


@dataclass(frozen=True, repr=False)
class _AtResidues(Result):
    rule: Rule
    parties: tuple[str, ...]
    residues: tuple[Rational, ...]

    def _title(self) -> str:
        size = f"{plain(sum(self.residues))} of {len(self.parties)} parties"
        return f"{self.rule.title}: {size} on average" if self.rule is POISSON else f"{self.rule.title}: {size}"

    def to_json(self) -> Json:
        return {
            "rule": self.rule.name,
            "near_rule": self.rule.is_near_rule,
            "parties": list(self.parties),
            "residues": [str(x) for x in self.residues],
        }


@dataclass(frozen=True, repr=False)
class MassFunction(_AtResidues):
    """The sets of positive probability. Index it with any set of labels."""

    pmf: dict[tuple[str, ...], Value]

    def __getitem__(self, coalition: Labels) -> Value:
        parties = Parties(self.parties)
        return self.pmf.get(parties.named(parties.subset(coalition)), ZERO)

    __iter__ = None

    def blocks(self, exact: bool = False) -> list[Block]:
        rows = [(braces(chosen), number(mass, exact)) for chosen, mass in self.pmf.items()]
        return [self._title(), Table(("selected", "probability"), rows)]

    def to_json(self) -> Json:
        entries = [{"parties": list(chosen), "probability": to_json(mass)} for chosen, mass in self.pmf.items()]
        return super().to_json() | {"pmf": entries}


@dataclass(frozen=True, repr=False)
class JointInclusion(_AtResidues):
    """The matrix of P[i, j ∈ S], or the probability that all of one coalition are selected."""

    joint: tuple[tuple[Value, ...], ...] | None = None
    coalition: tuple[str, ...] | None = None
    probability: Value | None = None

    def blocks(self, exact: bool = False) -> list[Block]:
        if self.joint is None:
            assert self.coalition is not None and self.probability is not None
            return [self._title(), f"P[all of {braces(self.coalition)} selected]: {number(self.probability, exact)}"]
        rows = [
            (label, *(number(x, True) if exact else rounded(x, 6) for x in row))
            for label, row in zip(self.parties, self.joint, strict=True)
        ]
        return [self._title() + (", exact" if exact else ", rounded"), Table(("", *self.parties), rows)]

    def _paper_blocks(self, exact: bool) -> list[Block]:
        entries = [self.probability] if self.joint is None else [x for row in self.joint for x in row]
        return self.blocks(exact or all(map(fits_a_paper, entries)))

    def to_json(self) -> Json:
        if self.joint is None:
            assert self.coalition is not None and self.probability is not None
            return super().to_json() | {"coalition": list(self.coalition), "probability": to_json(self.probability)}
        return super().to_json() | {"joint": [[to_json(x) for x in row] for row in self.joint]}


def _law(rule: RuleLike, residues: Vector | Profile, digits: int) -> Law:
    found = get_rule(rule)
    profile = (
        residues
        if isinstance(residues, Profile)
        else Profile.from_residues(residues, allow_one=True, any_sum=found is POISSON)
    )
    if profile.weights and found.name != "conditional-poisson":
        raise InputError(f"weights are for conditional-poisson; give {found.name} residues")
    return Law(found, profile, whole_number(digits, "digits", 1, limits.PRECISION))


@overload
def pmf(rule: RuleLike, residues: Vector | Profile, *, digits: int = DIGITS) -> MassFunction: ...
@overload
def pmf(rule: MethodLike, residues: Vector, *, house: int, digits: int = DIGITS) -> SeatMassFunction: ...
def pmf(
    rule: MethodLike, residues: Vector | Profile, *, house: int | None = None, digits: int = DIGITS
) -> MassFunction | SeatMassFunction:
    """The probability of each set. A residue of 1 is always selected.

    With `house`, the numbers are votes, the rule may be any method, and the outcomes are lists of seats.
    Values that are not known to be rational are enclosed to so many significant digits.

    >>> pmf("pipage", "1/3,1/2,1/3,2/3,2/3,1/2")[1, 2, 4]
    mpq(0,1)
    >>> pmf("sampford", {"red": 1, "green": 0.25, "blue": 0.75})["red", "blue"]
    mpq(3,4)
    >>> pmf("hamilton", [7, 2, 1], house=5)[4, 1, 0]
    mpq(1,2)
    """
    if house is not None:
        if isinstance(residues, Profile):
            raise InputError("a house size goes with votes, not with weights")
        return seat_pmf(rule, residues, house, whole_number(digits, "digits", 1, limits.PRECISION))
    if isinstance(found := find(rule), Method):
        raise InputError(
            f"{brief(found.name)} is an apportionment method; give it votes and a house size (--votes, --house)"
        )
    law = _law(found, residues, digits)
    parties = law.profile.parties
    limits.require_names_fit(parties.labels, len(law.masses))
    masses = {parties.named(chosen): mass for chosen, mass in law.masses.items()}
    return MassFunction(law.rule, parties.labels, law.profile.residues, masses)


def joint(
    rule: RuleLike, residues: Vector | Profile, *, coalition: Labels | None = None, digits: int = DIGITS
) -> JointInclusion:
    """The inclusion probabilities of all pairs, or of the one coalition given.

    >>> joint("sampford", [0.5, 0.5, 0.5, 0.5]).joint[0]
    (mpq(1,2), mpq(1,6), mpq(1,6), mpq(1,6))
    """
    law = _law(rule, residues, digits)
    parties = law.profile.parties
    head = law.rule, parties.labels, law.profile.residues
    if coalition is None:
        return JointInclusion(*head, tuple(map(tuple, law.joint())))
    members = parties.subset(coalition)
    return JointInclusion(*head, None, parties.named(members), law.at_least(members, len(members)))
