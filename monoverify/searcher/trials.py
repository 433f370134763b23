"""One trial: a pair of inputs, scored in floating point and, if it looks like a violation, decided exactly."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from monoverify.axioms.comparing import CheckResult, compare, distance
from monoverify.axioms.punctual import PunctualAxiom, PunctualResult, examine
from monoverify.axioms.relational import Axiom, Role
from monoverify.exact.numbers import Rational, over_one_denominator
from monoverify.exact.parties import Parties, Subset
from monoverify.exact.profile import Profile
from monoverify.model.law import Law
from monoverify.model.rule import Rule
from monoverify.model.verdicts import Verdict
from monoverify.rules.conditional_poisson import CONDITIONAL_POISSON
from monoverify.support.errors import InputError, RuleError

NOISE = 1e-11
"""A score must be this far below 0 to be worth deciding exactly."""

NO_LEAD = 1e3
"""The score of a trial that says nothing."""

Violation = CheckResult | PunctualResult


class Instance(NamedTuple):
    """Two vectors of whole votes and a house size. For an axiom on residues, these are the quotas."""

    before: tuple[int, ...]
    after: tuple[int, ...]
    house: int

    @classmethod
    def of(cls, before: Sequence[Rational], after: Sequence[Rational], house: int) -> Instance:
        votes = tuple(map(int, over_one_denominator([*before, *after])[0]))
        return cls(votes[: len(before)], votes[len(before) :], house)


def moved(votes: Sequence[int], changes: dict[int, int]) -> tuple[int, ...]:
    return tuple(x + changes.get(i, 0) for i, x in enumerate(votes))


class Judge:
    """Scores and decides instances of one axiom under one rule."""

    def __init__(self, axiom: Axiom | PunctualAxiom, rule: Rule) -> None:
        self.axiom, self.rule = axiom, rule
        self._laws = lru_cache(4096)(self._float_law)
        self._coalitions: dict[Any, Any] = {}

    def violation(self, instance: Instance) -> Violation | None:
        return self.confirm(instance) if self.score(instance) < -NOISE else None

    def confirm(self, instance: Instance) -> Violation | None:
        """The exact verdict, if it is a violation."""
        result: Violation
        if (profiles := self._profiles(instance)) is None:
            return None
        if isinstance(self.axiom, PunctualAxiom):
            result = examine(self.axiom, self.rule, profiles[0])
        else:
            result = compare(self.axiom, self.rule, *profiles, max_digits=60 + len(str(max(instance.before))))
        return result if result.verdict is Verdict.VIOLATED else None

    def score(self, instance: Instance) -> float:
        """The worst change in the log-odds of an event that the axiom protects; negative suggests a violation."""
        if (profiles := self._profiles(instance)) is None:
            return NO_LEAD
        if isinstance(self.axiom, PunctualAxiom):
            return -1.0  # there is nothing cheaper than deciding
        try:
            return max(self._role_score(self.axiom, role, *profiles) for role in self.axiom.roles)
        except RuleError:
            raise
        except InputError:  # no coalition meets the premise
            return NO_LEAD

    def chances(self, votes: Sequence[int], k: int, sets: Sequence[Sequence[int]]) -> list[float]:
        """Roughly, the probability of each of these k-sets where the quotas are all below 1."""
        outcomes, masses = self._laws(tuple(mpq(x * k, sum(votes)) for x in votes))
        return [float(masses[outcomes[:, members].sum(axis=1) == k].sum()) for members in sets]

    def _profiles(self, instance: Instance) -> tuple[Profile, Profile] | None:
        profiles, parties = [], Parties.numbered(len(instance.before))
        for votes in instance.before, instance.after:
            if (total := sum(votes)) <= 0 or min(votes) < 0:
                return None
            lower, rest = zip(*(divmod(x * instance.house, total) for x in votes), strict=True)
            if any(lower) and not self.axiom.takes_votes:
                return None
            given = tuple(map(mpq, votes)) if self.axiom.takes_votes else None
            profiles.append(Profile(parties, tuple(mpq(x, total) for x in rest), lower, given))
        return profiles[0], profiles[1]

    def _role_score(self, axiom: Axiom, role: Role, before: Profile, after: Profile) -> float:
        signs = tuple((y > x) - (y < x) for x, y in zip(axiom.measured(before), axiom.measured(after), strict=True))
        if (key := (role, signs, before.k)) not in self._coalitions:
            self._coalitions[key] = _indicators(axiom.coalitions(role, before, after), len(signs))
        members = self._coalitions[key]
        least = np.minimum(members @ before.lower_quotas, members @ after.lower_quotas)
        chances = []
        for profile in before, after:
            outcomes, masses = self._laws(profile.residues)
            if axiom.takes_votes:
                seats = members @ (outcomes + profile.lower_quotas).T - least[:, None]
                happens = (seats >= np.arange(1, len(signs) + 1)[:, None, None]).reshape(-1, len(masses))
            else:
                happens = (members @ outcomes.T == before.k) & (outcomes.sum(axis=1) == before.k)
            chances.append((happens @ masses, ~happens @ masses))
        (old, not_old), (new, not_new) = chances
        if role is Role.ANY:
            apart = float(distance(before.residues, after.residues))
            return 1 - float(np.abs(new - old).max()) / apart if apart else NO_LEAD
        tiny = 1e-300
        change = np.log((new + tiny) / (old + tiny)) - np.log((not_new + tiny) / (not_old + tiny))
        change = change[np.abs(change) > 1e-14] * (1 if role is Role.GROWING else -1)
        return float(change.min(initial=NO_LEAD))

    def _float_law(self, p: tuple[Rational, ...]) -> tuple[Any, Any]:
        k = int(sum(p))
        if self.rule is CONDITIONAL_POISSON and k:
            return _maximum_entropy(p, k)
        if self.rule.is_builtin:
            masses = Law(self.rule, Profile(Parties.numbered(len(p)), p, (0,) * len(p))).masses
        else:
            masses = self.rule.masses(p, k)
        return _indicators(list(masses), len(p)), np.array([float(x) for x in masses.values()])


def _indicators(subsets: Sequence[Subset], n: int) -> Any:
    matrix = np.zeros((len(subsets), n))
    matrix[[row for row, subset in enumerate(subsets) for _ in subset], [i for s in subsets for i in s]] = 1
    return matrix


@lru_cache(256)
def _all_outcomes(live: Subset, k: int, n: int) -> Any:
    return _indicators(list(combinations(live, k)), n)


def _maximum_entropy(p: Sequence[Rational], k: int) -> tuple[Any, Any]:
    """Conditional Poisson in floats, by Newton's method on the log-odds, which keeps tiny masses accurate."""
    live = tuple(i for i, x in enumerate(p) if x)
    outcomes = _all_outcomes(live, k, len(p))
    inside = outcomes[:, live]
    outside = 1 - inside
    logs = target = np.log([float(p[i] / (1 - p[i])) for i in live])
    for _ in range(100):
        exponents = inside @ logs
        masses = np.exp(np.maximum(exponents - exponents.max(), -600))
        selected, passed = masses @ inside, masses @ outside
        error = target - np.log(selected / passed)
        if (size := np.abs(error).max()) < 1e-13:
            break
        if size > 1:
            logs = logs + error * 2 / 3
        else:
            jacobian = ((inside / selected - outside / passed).T * masses) @ inside
            logs = logs + np.linalg.solve(jacobian + 1 / len(live), error)
    return outcomes, masses / masses.sum()
