"""Sampford rounding is pairwise selection monotone. Shown here for four parties and two seats."""

import sympy

import monoverify as mv

# P[S = A] = N(A) / Z, where N(A) = Σ_{i ∈ A} p_i Π_{j ∈ A − i} p_j / (1 − p_j) involves only the parties of A.
p1, p2, p3, p4 = sympy.symbols("p1:5")
law = mv.symbolic_pmf("sampford", 4, 2)
first = p1 * p2 / (1 - p2) + p2 * p1 / (1 - p1)
second = first.subs({p1: p3, p2: p4})
assert sympy.cancel(law[1, 2] / law[3, 4] - first / second) == 0

# N(A) rises in each of its residues: this derivative is positive.
assert sympy.cancel(first.diff(p1) - (p2 / (1 - p2) + p2 / (1 - p1) ** 2)) == 0

# So N(T₁) rises and N(T₂) falls. If T₁ has become less likely, Z has risen, and T₂ is no more likely.
# The claim checks the numerator for n ≤ 8, and that last step for all n.
# The theorem for all n is sampford_pairwise_selection_monotone in coq/Theorems.v.

claim = mv.reproduce("sampford-pairwise")["sampford-pairwise"]
print(claim)
assert claim.status != "failed"
