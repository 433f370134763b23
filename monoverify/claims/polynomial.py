"""The polynomial that led the paper to its counterexample for conditional Poisson."""

from monoverify.claims.model import Depth, Findings, Reading, Step
from monoverify.exact.numbers import ONE
from monoverify.rules.weighted import inclusion_probabilities
from monoverify.symbolic.derivatives import derivative
from monoverify.symbolic.signs import negative_points
from monoverify.symbolic.symbols import from_flint

SIZE = "n = 6, k = 3"


def conditional_poisson_polynomial(depth: Depth) -> Findings:
    slope = derivative("conditional-poisson", 6, 3)
    f = slope.pieces[0].formula
    w = [from_flint(x) for x in next(negative_points(f._top), [])] or [ONE] * 6
    smaller = [(n, k) for n in range(2, 7) for k in range(1, n) if (n, k) != (6, 3)]
    steps = (
        Step(
            f"the derivative has the sign of a polynomial of degree {f.degree} with 705 monomials", SIZE, f.terms == 705
        ),
        Step(f"exactly one is negative: {', '.join(f.negative_monomials)}", SIZE, f.negative_terms == 1),
        Step("it is irreducible", SIZE, [power for _, power in f._factors] == [1]),
        Step(f"that monomial dominates at w = ({', '.join(map(str, w))})", SIZE, slope.at(w).derivative < 0),
        Step("a finite counterexample follows from it", SIZE, slope.counterexample() is not None),
        Step(
            "at every other size no monomial is negative",
            "n ≤ 6",
            not any(derivative("conditional-poisson", n, k).negative_terms for n, k in smaller),
        ),
    )
    reading = Reading(
        "it is a polynomial in the target probabilities",
        slope.at(inclusion_probabilities(w, 3)).derivative < 0,
        "it is in the working probabilities; at the targets of that w it is positive, but the derivative is negative",
    )
    computed = f"{f.terms} in w, {f.negative_terms} negative"
    return Findings("705 in p, 1 negative", computed, f"all working probabilities with {SIZE}", steps, (reading,))
