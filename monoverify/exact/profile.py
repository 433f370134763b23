"""One input to a rule: residues as given, or an election's quotas split into lower quotas and residues."""

from __future__ import annotations

from dataclasses import dataclass

from monoverify.exact.numbers import Rational, decimal, denominator_digits, floor, plain
from monoverify.exact.parties import Parties, Subset, Vector, read_vector
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.errors import InputError, brief


@dataclass(frozen=True)
class Profile:
    """Labelled residues with an integer sum, and the election behind them if there is one."""

    parties: Parties
    residues: tuple[Rational, ...]
    lower_quotas: tuple[int, ...]
    votes: tuple[Rational, ...] | None = None
    weights: tuple[Rational, ...] | None = None
    """Conditional Poisson's working probabilities, where the residues were computed from them."""

    @classmethod
    def from_residues(cls, vector: Vector, *, allow_one: bool = False, any_sum: bool = False) -> Profile:
        """Residues in [0, 1), or in [0, 1] if `allow_one`. They are never rescaled."""
        parties, residues = read_vector(vector, "residues")
        for label, x in zip(parties.labels, residues, strict=True):
            if not (0 <= x < 1 or (allow_one and x == 1)):
                raise InputError(
                    f"the residue of party {brief(label)} is {brief(plain(x))}, "
                    f"outside [0, 1{']' if allow_one else ')'}"
                )
        denominator_digits(residues)
        total = sum(residues)
        if not any_sum and (gap := total - round(total)):
            size = str(abs(gap))
            size = f"{size} ({decimal(abs(gap), 3)})" if len(size) < 40 else f"about {decimal(abs(gap), 3)}"
            raise InputError(
                f"the residues must sum to an integer, but their sum is {size} "
                f"{'above' if gap > 0 else 'below'} {round(total)}"
            )
        return cls(parties, residues, (0,) * len(parties))

    @classmethod
    def from_votes(cls, vector: Vector, house: int) -> Profile:
        """The standard quotas house · votes / total, each split at its floor."""
        house = whole_number(house, "the house size", most=limits.HOUSE)
        parties, votes = read_vector(vector, "votes")
        for label, x in zip(parties.labels, votes, strict=True):
            if x < 0:
                raise InputError(f"party {brief(label)} has negative votes: {brief(plain(x))}")
        denominator_digits(votes)
        total = sum(votes)
        if total == 0:
            raise InputError("all votes are zero")
        quotas = [house * x / total for x in votes]
        lower = tuple(floor(q) for q in quotas)
        return cls(parties, tuple(q - low for q, low in zip(quotas, lower, strict=True)), lower, votes)

    @property
    def k(self) -> int:
        """How many parties are rounded up."""
        return int(sum(self.residues))

    @property
    def house(self) -> int:
        return sum(self.lower_quotas) + self.k

    @property
    def quotas(self) -> tuple[Rational, ...]:
        return tuple(low + x for low, x in zip(self.lower_quotas, self.residues, strict=True))

    @property
    def given(self) -> tuple[Rational, ...]:
        """The votes if there are any, else the residues."""
        return self.residues if self.votes is None else self.votes

    @property
    def labelled(self) -> dict[str, Rational]:
        return dict(zip(self.parties.labels, self.given, strict=True))

    def sure_seats(self, coalition: Subset) -> int:
        """The sum of the coalition's lower quotas."""
        return sum(self.lower_quotas[i] for i in coalition)

    def in_order_of(self, other: Profile) -> Profile:
        """This profile with its parties in the other's order. Both must have the same parties."""
        if len(self.parties) != len(other.parties):
            raise InputError(
                f"the two inputs have unequal lengths: {len(other.parties)} and {len(self.parties)} parties"
            )
        where = {label: i for i, label in enumerate(self.parties.labels)}
        for label in other.parties.labels:
            if label not in where:
                raise InputError(f"party {brief(label)} is in one input but not in the other")
        order = [where[label] for label in other.parties.labels]
        residues, lower, votes, weights = (
            values and tuple(values[i] for i in order)
            for values in (self.residues, self.lower_quotas, self.votes, self.weights)
        )
        assert residues and lower
        return Profile(other.parties, residues, lower, votes, weights)
