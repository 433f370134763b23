"""No rule is selection monotone if the residues outside the coalition may move freely."""

import monoverify as mv

# With four parties at 1/2, some pair T has probability at least 1/6. Move the other two to 0.99 and 0.01:
# the one at 0.99 takes a seat so often that T has probability at most 0.01.
#
# For every rule at once: take all probabilities as unknowns, with the marginals as equations, and assume the
# axiom for each of the six pairs. These multiples of the constraints add up to a contradiction.
for constraint, multiplier in mv.reproduce("strong-selection-impossible").claims[0].steps[1].multipliers[0].items():
    in_ascii = constraint.replace("≥", ">=").replace("Σ", "sum")
    print(f"{multiplier!s:>8} * ({in_ascii})")

claim = mv.reproduce("strong-selection-impossible")["strong-selection-impossible"]
print(claim)
assert claim.status != "failed"
