"""The main theorem: Sampford rounding is selection monotone. Shown here for four parties and two seats."""

from itertools import combinations
from math import prod

import sympy

import monoverify as mv

x, p2, p3, y = p = sympy.symbols("p1:5")


def vanishes(formula: sympy.Expr) -> bool:
    """Whether it is 0 wherever the residues sum to 2."""
    return not sympy.QQ.frac_field(x, p2, y).from_sympy(formula.xreplace({p3: 2 - x - p2 - y}))


def trial(size: int, residues: tuple[sympy.Symbol, ...] = p) -> sympy.Expr:
    """The probability that independent trials have so many successes."""
    return sum(prod(q if q in chosen else 1 - q for q in residues) for chosen in combinations(residues, size))


# The sums of f telescope, which makes the denominator the expected shortfall D = E[(k − |B|)⁺] of a trial B.
s = (1 - x) + (1 - p2)
f = s * x * p2 * (1 - p3) * (1 - y)
D = 2 * trial(0) + trial(1)
assert vanishes(mv.symbolic_pmf("sampford", 4, 2)[1, 2] - f / D)

# As party 1 gains from party 4, D changes by (y − x) H, where H is the chance of k − 1 successes among the rest.
H = trial(1, (p2, p3))
assert vanishes(D.diff(x) - D.diff(y) - (y - x) * H)

# The quotient rule leaves one factor whose sign is in question.
factor = (1 / x - 1 / s + 1 / (1 - y)) * D - (y - x) * H
assert vanishes(mv.derivative("sampford", 4, 2).expression - f / D**2 * factor)

# If s ≥ x, the factor is nonnegative since D ≥ (1 − x)(1 − y) H. If s < x, it is since D ≤ s and
# x (1 − y) H ≥ 1 − 2s. The claim checks these three bounds for n ≤ 8, and both cases from them for all n.
# The theorem for all n, by another proof, is sampford_selection_monotone in coq/Theorems.v.

claim = mv.reproduce("sampford-selection")["sampford-selection"]
print(claim)
assert claim.status != "failed"
