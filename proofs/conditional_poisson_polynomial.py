"""One monomial in 705 makes conditional Poisson rounding fail selection monotonicity."""

import sympy

import monoverify as mv

# As party 1 gains from party 6, the derivative of P[S = {1, 2, 3}] has the sign of one polynomial in the weights.
slope = mv.derivative("conditional-poisson", 6, 3)
negative = [term for term in slope.polynomial.args if term.could_extract_minus_sign()]
print(f"{slope.terms} monomials, of which these are negative: {negative}")
assert (slope.terms, len(negative)) == (705, 1)

# That monomial dominates at weights of suitable orders of magnitude: along this curve, for large t.
t = sympy.Symbol("t")
along_a_curve = sympy.Poly(
    slope.polynomial.subs(dict(zip(sympy.symbols("w1:7"), (t, 1, 1, t**3, t**3, t**2), strict=True)))
)
assert along_a_curve.LC() < 0

# A short enough transfer from such a point is a counterexample.
found = slope.counterexample()
assert found is not None and found.verdict == "violated"
print(found, end="\n\n")

claim = mv.reproduce("conditional-poisson-polynomial")["conditional-poisson-polynomial"]
print(claim)
assert claim.status != "failed"
