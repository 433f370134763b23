"""No method satisfies either vote-count axiom."""

import monoverify as mv

# With votes 380, 140, 140, 140 and 8 seats, party 1 misses its extra seat with probability 1/5. So some pair
# of the others takes both extra seats with probability at least 1/15. Give that pair 142 votes each, party 1
# 376 and the last party 100. The total falls, party 1's residue rises to 91/95, and the pair is left at most
# 4/95. The pair gained votes and lost probability; party 1 lost votes and gained probability.
#
# For every method at once: with the probabilities as unknowns and the axiom assumed for each of the three
# pairs, these multiples of the constraints add up to a contradiction.
for constraint, multiplier in mv.reproduce("vote-count-impossible").claims[0].steps[1].multipliers[0].items():
    in_ascii = constraint.replace("≥", ">=").replace("Σ", "sum")
    print(f"{multiplier!s:>8} * ({in_ascii})")

claim = mv.reproduce("vote-count-impossible")["vote-count-impossible"]
print(claim)
assert claim.status != "failed"
