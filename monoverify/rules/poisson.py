"""The two near-rules that the paper contrasts rounding rules with. Neither is a rounding rule."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from monoverify.exact.enclosure import Value
from monoverify.exact.numbers import Rational
from monoverify.exact.parties import Subset
from monoverify.fast_paths.weighted import Weighted, products, symmetric_sums
from monoverify.model.design import Design, Matrix
from monoverify.model.rule import Rule, rule
from monoverify.rules.sampford import trial_mass
from monoverify.support import limits


@rule(skip_zeros=True)
def poisson(p: Sequence[Any]) -> dict[Subset, Any]:
    """Select each party independently. The marginals are right, but the size varies."""
    return {a: trial_mass(p, a) for size in range(len(p) + 1) for a in combinations(range(len(p)), size)}


@rule(name="naive-conditional-poisson", skip_zeros=True)
def naive_conditional_poisson(p: Sequence[Any], k: int) -> dict[Subset, Any]:
    """Poisson conditioned on size k. The size is right, but the marginals are not."""
    return products(odds(p), k)


def odds(p: Sequence[Any]) -> list[Any]:
    return [x / (1 - x) for x in p]


class Independent(Design):
    count_power = 2

    def require_enumerable(self) -> None:
        limits.require_at_most(2**self.n, limits.OUTCOMES, f"subsets of {self.n} parties to list")
        self.require_room(2**self.n * self.n)

    def mass(self, members: Subset) -> Value:
        """P[S = members]."""
        self.require_room(self.n * self.n)
        return trial_mass(self.p, members)

    def count_weights(self, members: Subset) -> Mapping[int, Any]:
        return dict(enumerate(symmetric_sums(odds([self.p[i] for i in members]))))

    def pairs(self) -> Matrix:
        self.require_room(self.n * self.n)
        return [[x if i == j else x * y for j, y in enumerate(self.p)] for i, x in enumerate(self.p)]


class ByOdds(Weighted):
    def __init__(self, rule: Rule, p: Sequence[Rational], k: int) -> None:
        super().__init__(rule, odds(p), k)


POISSON = replace(poisson, is_builtin=True, is_near_rule=True, design=Independent)
NAIVE_CONDITIONAL_POISSON = replace(
    naive_conditional_poisson, is_builtin=True, is_near_rule=True, aliases=("conditional-poisson-naive",), design=ByOdds
)
