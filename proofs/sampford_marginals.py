"""Sampford rounding selects each party with probability equal to its residue."""

import sympy

import monoverify as mv

# A set A has weight f(A) = Σ_{i ∈ A} (1 − p_i) · Π_{i ∈ A} p_i · Π_{i ∉ A} (1 − p_i). Take four parties, two seats.
p1, p2, p3, p4 = sympy.symbols("p1:5")
law = mv.symbolic_pmf("sampford", 4, 2)
marginal = law[1, 2] + law[1, 3] + law[1, 4]

# The marginal is the residue wherever the residues sum to k. Without that relation the two formulas differ.
assert sympy.cancel(marginal.subs(p4, 2 - p1 - p2 - p3)) == p1
assert sympy.cancel(marginal) != p1

# The claim checks this identity, and that the odds form gives the same f, for every k and n ≤ 8.
# The marginals for all n are sampford_is_rounding_rule in coq/Theorems.v.

claim = mv.reproduce("sampford-marginals")["sampford-marginals"]
print(claim)
assert claim.status != "failed"
