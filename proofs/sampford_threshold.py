"""The Sampford method is threshold monotone: the paper's conjecture.

Coq has accepted the proof, as sampford_threshold_monotone in coq/Theorems.v, and docs/sampford-threshold.md follows
it. Models wrote it, and no person has reviewed it. This script shows its idea at one point, with a derivative
where Coq has a finite difference.
"""

import monoverify as mv

# It is enough that P[|S ∩ T| ≥ t] does not fall as a party inside T gains from one outside it.
residues, event = "0.2,0.7,0.1,0.6,0.8,0.6", {"coalition": [1, 3, 5], "threshold": 2, "pair": [1, 6]}
slope = mv.derivative("sampford", 6, 3, **event).at(residues).derivative

# Identities (1) and (2) write that probability with the other parties' moments. The limit of (3) is its slope.
split = mv.split_derivative(residues, **event)
first, *others = split.terms.values()
assert first + sum(others) == slope

# Four of the five terms are products of nonnegative quantities.
assert min(others) >= 0

# Lemmas A and B give (x + y) C ≤ m v. As 0 ≤ δ ≤ x + y, the first term is nonnegative too.
q = split.quantities
assert (q["x"] + q["y"]) * q["C"] <= q["m"] * q["v"]
assert first >= 0
print(split, end="\n\n")

# That was one point. The claim checks these formulas, and has the prover show the theorem for n ≤ 6.
# For all n it rests on Coq, which `make formal` runs and this script does not.

claim = mv.reproduce("sampford-threshold")["sampford-threshold"]
print(claim)
assert claim.status != "failed"
